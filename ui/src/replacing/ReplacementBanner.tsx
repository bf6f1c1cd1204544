import { useEffect, useRef } from "react";
import { withoutCommands } from "../backend/failure";
import { Button } from "../controls/Button";
import { Notice } from "../controls/Notice";
import { withdrawToast } from "../controls/toasts";
import { isEditable } from "../controls/typing";
import { useData } from "../core/queries";
import { isReadable, useWorkspace } from "../core/workspace";
import { isReload } from "../drafts/resuming";
import { dialog, openDialog } from "../navigation/dialogs";
import { useStopped, useWaitingHere } from "./replacement";

function isWriting(): boolean {
  const focused = document.activeElement;
  return isEditable(focused) && !!((focused as HTMLInputElement).value ?? focused?.textContent);
}

/** Asks for the phrase at a start, and when the news comes unless that would interrupt. A switch does not ask again. */
function useAskingForPhrase(stopped: boolean): void {
  const known = useRef(isReload() ? stopped : null);
  useEffect(() => {
    const mayAsk = known.current === null || (!known.current && !isWriting());
    if (stopped && mayAsk && !dialog.get()) openDialog({ name: "follow" });
    known.current = stopped;
  }, [stopped]);
}

function Stopped() {
  const { data, dataUpdatedAt } = useData("sync.status", {});
  const message = withoutCommands(data?.problem?.message ?? "");
  // The toast of a sync that was asked for need not repeat the banner.
  useEffect(() => withdrawToast(message), [message, dataUpdatedAt]);
  const actions = <Button onClick={() => openDialog({ name: "follow" })}>Enter the new phrase…</Button>;
  return (
    <Notice bar tone="warn" actions={actions}>
      Your account was replaced on another device, so this one does not sync. Your work here is kept.
    </Notice>
  );
}

export function ReplacementBanner() {
  const [stopped, waiting, workspace] = [useStopped(), useWaitingHere(), useWorkspace()];
  useAskingForPhrase(stopped);
  if (stopped) return <Stopped />;
  if (!waiting || !isReadable(workspace)) return null;
  const forApproval = waiting.waiting_for === "approval";
  const actions = (
    <Button onClick={() => openDialog({ name: "replacement" })}>{forApproval ? "Show the code" : "See why"}</Button>
  );
  return (
    <Notice bar actions={actions}>
      {forApproval
        ? "An admin has yet to approve your new account. What you write waits here."
        : "This workspace has yet to move to your new account."}
    </Notice>
  );
}
