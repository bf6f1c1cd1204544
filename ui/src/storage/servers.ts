import type { StorageServer, Workspace } from "../backend/commands";
import { useData } from "../core/queries";

export type Server = Pick<StorageServer, "kind" | "url">;

/** The address of the server that the workspace is on, if it is on one. */
export function serverAddress({ remote }: Workspace): string | undefined {
  return remote?.kind === "webdav" || remote?.kind === "s3" ? remote.place : undefined;
}

/** An address up to its path. It may be half typed, so it is not parsed. */
export function originOf(url: string): string {
  return url.replace(/^((?:\w+:\/\/)?[^/]*).*/, "$1").toLowerCase();
}

export function useHasLogin(server: Server | null | undefined): boolean {
  const kept = useData("storage.list", {}, { enabled: !!server }).data ?? [];
  return kept.some(({ kind, url }) => kind === server?.kind && originOf(url) === originOf(server.url));
}
