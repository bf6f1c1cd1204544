import { createContext, useContext } from "react";
import type { Member, RemoteKind, Role, Workspace, WorkspaceDetail } from "../backend/commands";
import { bindWorkspace } from "../backend/connection";
import { counted } from "../controls/wording";
import { useData } from "./queries";

export const personalSlug = "personal";

export function bindActive(workspaces: Workspace[]): void {
  bindWorkspace(workspaces.find(({ active }) => active)?.slug ?? personalSlug);
}

export const LoadedWorkspace = createContext<WorkspaceDetail | null>(null);

export function useWorkspace(): WorkspaceDetail {
  const workspace = useContext(LoadedWorkspace);
  if (!workspace) throw new Error("useWorkspace needs a loaded workspace around it");
  return workspace;
}

/** A personal workspace on Drive is in a hidden folder, which is neither picked nor shared. */
export function useOnSharedDrive(): boolean {
  const { personal, remote } = useWorkspace();
  return !personal && remote?.kind === "drive";
}

export function isReadable({ status }: Workspace): boolean {
  return status === "active" || status === "frozen";
}

export function audience({ personal, members }: Workspace): string {
  return personal ? "Only you" : `Shared · ${counted(members, "member")}`;
}

export function useMembers(): Member[] {
  return useData("member.list", {}, { enabled: !useWorkspace().personal }).data ?? [];
}

export function withArticle(role: Role): string {
  return { viewer: "a viewer", member: "a member", admin: "an admin", owner: "the owner" }[role];
}

export function remoteName(kind: RemoteKind): string {
  return { folder: "a folder", drive: "Google Drive", webdav: "WebDAV", s3: "S3" }[kind];
}
