import { keepPreviousData, type Query, QueryCache, QueryClient, queryOptions, useQuery } from "@tanstack/react-query";
import type { Args, Command, Result } from "../backend/backend";
import { call, loadedWorkspace, onEvent } from "../backend/connection";
import type { Failure } from "../backend/failure";

declare module "@tanstack/react-query" {
  interface Register {
    defaultError: Failure;
  }
}

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({
    onError: ({ code }, { queryKey }) => {
      if (code === "locked" && queryKey[0] !== "account.status") void refreshOne("account.status");
    },
  }),
  defaultOptions: {
    // The core is on this device and says when something changed, so neither the network nor time makes data stale.
    queries: { networkMode: "always", staleTime: Infinity, gcTime: 30_000, retry: false, refetchOnWindowFocus: false },
    mutations: { networkMode: "always", gcTime: 0 },
  },
});

type Reading = { enabled?: boolean; keepPrevious?: boolean; workspace?: string };

export function dataQuery<K extends Command>(
  command: K,
  args: Args<K>,
  { enabled, keepPrevious, workspace }: Reading = {},
) {
  return queryOptions<Result<K>>({
    queryKey: [command, args, workspace],
    queryFn: () => call(command, args, workspace),
    enabled,
    placeholderData: keepPrevious ? keepPreviousData : undefined,
  });
}

/** The result of a command that only reads, kept up to date. */
export function useData<K extends Command>(command: K, args: Args<K>, reading?: Reading) {
  return useQuery(dataQuery(command, args, reading));
}

/** They may wait for a provider's embeddings or read every note, and nothing else must wait with them. */
const isUnhurried = ({ queryKey: [command] }: Query) => command === "chat.recall" || command === "item.backlinks";

async function reread(queryKey: Command[]): Promise<void> {
  // A read that began before the change may not show it, so it must not be reused.
  await queryClient.cancelQueries({ queryKey });
  void queryClient.invalidateQueries({ queryKey, predicate: isUnhurried });
  await queryClient.invalidateQueries({ queryKey, predicate: (query) => !isUnhurried(query) });
}

export function refreshOne(command: Command): Promise<void> {
  return reread([command]);
}

let running: Promise<void> = Promise.resolve();
let queued: Promise<void> | null = null;

/** Reads everything on screen again. A burst of calls, as during an import, shares one round after the current one. */
export function refresh(): Promise<void> {
  queued ??= running.then(() => {
    queued = null;
    return (running = reread([]));
  });
  return queued;
}

export function followEvents(): void {
  onEvent((event) => {
    const here = "workspace" in event && event.workspace === loadedWorkspace();
    if (event.type === "workspaces" || (event.type === "changed" && here)) void refresh();
    if (event.type === "sync" && here) void refreshOne("sync.status");
    if (event.type === "sync" && here) void refreshOne("storage.status");
    if (event.type === "sync") void refreshOne("drive.status");
    if (event.type === "approval") void refreshOne("chat.approvals");
    if (event.type === "locked") void refreshOne("account.status");
  });
}
