import { Cloud, Folder, Server } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { RemoteChoice } from "../backend/commands";
import { Choice } from "../controls/Choice";
import { Checkbox } from "../controls/Field";
import { PathField } from "../core/PathField";
import { useData } from "../core/queries";
import { ClientSetup } from "../drive/ClientSetup";
import { DriveAccount, useDriveReady } from "../drive/DriveAccount";
import { useServerChoice } from "../storage/useServerChoice";

type Asking = {
  folderHint: string;
  offerParent?: boolean;
  /** The name for a folder of its own, should the chosen one hold other files. */
  subfolder?: string;
  /** A client that came with an invitation will do. */
  anyClient?: boolean;
  /** What the form runs. Its last failure is dropped when a server is tested, or another kind of place is chosen. */
  task: { reset: () => void; error: unknown };
};

/** The part of a form that asks where a workspace's files are, and its answer. */
export function useRemoteChoice({ folderHint, offerParent, subfolder, anyClient, task }: Asking): {
  fields: ReactNode;
  onDrive: boolean;
  ready: boolean;
  /** Runs `attempt` with the answer, and gives null on a failure. */
  send: <T>(attempt: (remote: RemoteChoice) => Promise<T>) => Promise<T | null>;
} {
  const [kind, setKind] = useState<"folder" | "drive" | "server">("folder");
  const [folder, setFolder] = useState("");
  const [pickParent, setPickParent] = useState(false);
  const status = useData("drive.status", {}).data;
  const needsClient = !!status && !(anyClient ? status.can_sign_in : status.has_client);
  const driveReady = useDriveReady() && !needsClient;
  const dropOutcome = () => task.error && task.reset();
  const server = useServerChoice(dropOutcome);
  const fields = (
    <>
      <Choice
        label="Where the files are kept"
        value={kind}
        onChange={(chosen) => (setKind(chosen), dropOutcome())}
        options={[
          { value: "folder", label: "Synced folder", icon: Folder, description: "Dropbox, OneDrive…" },
          { value: "drive", label: "Google Drive", icon: Cloud, description: "Nothing to install" },
          { value: "server", label: "WebDAV or S3", icon: Server, description: "Nextcloud, NAS, R2…" },
        ]}
      />
      {kind === "folder" ? (
        <PathField
          label="Folder"
          hint={
            subfolder
              ? `${folderHint} If it holds other files, a folder named “${subfolder}” is made in it.`
              : folderHint
          }
          value={folder}
          onChange={setFolder}
        />
      ) : kind === "server" ? (
        server.fields
      ) : needsClient ? (
        <ClientSetup />
      ) : (
        <DriveAccount />
      )}
      {kind === "drive" && driveReady && offerParent && (
        <Checkbox label="Let me pick where in my Drive it goes" checked={pickParent} onChange={setPickParent} />
      )}
    </>
  );
  const onDrive = kind === "drive";
  if (kind === "server") return { ...server, fields, onDrive };
  const remote = onDrive ? { drive: true, pick_parent: pickParent } : { folder: folder.trim(), subfolder };
  return { fields, onDrive, ready: !onDrive || driveReady, send: (attempt) => attempt(remote).catch(() => null) };
}
