import { useEffect } from "react";
import type { AccountReplacement, Takeover } from "../backend/commands";
import { onEvent } from "../backend/connection";
import { refreshOne, useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";

export function waitingIn(replacement: AccountReplacement | null | undefined): Takeover[] {
  return replacement?.workspaces.filter(({ status }) => status === "waiting") ?? [];
}

/** While a workspace is waiting, a sync of any of them may be what moves it on. */
export function useReplacement() {
  const query = useData("account.replacement", {});
  const waits = waitingIn(query.data).length > 0;
  useEffect(() => {
    if (waits) return onEvent(({ type }) => type === "sync" && void refreshOne("account.replacement"));
  }, [waits]);
  return query;
}

/** What the open workspace is waiting for: null if nothing, and undefined until that is known. */
export function useWaitingHere(): Takeover | null | undefined {
  const [{ slug }, { data, isPending }] = [useWorkspace(), useReplacement()];
  return isPending ? undefined : (waitingIn(data).find((takeover) => takeover.slug === slug) ?? null);
}

/** The account has been replaced on another device. */
export function useStopped(): boolean {
  return useData("account.status", {}).data?.replaced ?? false;
}
