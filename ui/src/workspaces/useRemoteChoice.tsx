import { Cloud, Folder } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { RemoteChoice } from "../backend/commands";
import { Choice } from "../controls/Choice";
import { Checkbox } from "../controls/Field";
import { PathField } from "../core/PathField";
import { useData } from "../core/queries";
import { ClientSetup } from "../drive/ClientSetup";
import { DriveAccount, useDriveReady } from "../drive/DriveAccount";

type Asking = {
  folderHint: string;
  offerParent?: boolean;
  /** The name for a folder of its own, should the chosen one hold other files. */
  subfolder?: string;
  /** A client that came with an invitation will do. */
  anyClient?: boolean;
};

/** The part of a form that asks where a workspace's files are, and its answer. */
export function useRemoteChoice({ folderHint, offerParent, subfolder, anyClient }: Asking): {
  fields: ReactNode;
  remote: RemoteChoice;
  ready: boolean;
} {
  const [kind, setKind] = useState<"folder" | "drive">("folder");
  const [folder, setFolder] = useState("");
  const [pickParent, setPickParent] = useState(false);
  const status = useData("drive.status", {}).data;
  const needsClient = !!status && !(anyClient ? status.can_sign_in : status.has_client);
  const driveReady = useDriveReady() && !needsClient;
  const fields = (
    <>
      <Choice
        label="Where the files are kept"
        value={kind}
        onChange={setKind}
        options={[
          { value: "folder", label: "Synced folder", icon: Folder, description: "Drive for desktop, Dropbox…" },
          { value: "drive", label: "Google Drive", icon: Cloud, description: "Directly, with nothing to install" },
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
  if (kind === "folder") return { fields, remote: { folder: folder.trim(), subfolder }, ready: true };
  return { fields, remote: { drive: true, pick_parent: pickParent }, ready: driveReady };
}
