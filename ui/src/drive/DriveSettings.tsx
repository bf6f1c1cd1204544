import { useState } from "react";
import { Button } from "../controls/Button";
import { Folded } from "../controls/Folded";
import { Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { toast } from "../controls/toasts";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { useOnSharedDrive } from "../core/workspace";
import { ClientFile, ClientSetup, ClientSteps } from "./ClientSetup";
import { DriveAccount, useDriveReady } from "./DriveAccount";
import { DriveCheck } from "./DriveCheck";
import { PickSection } from "./Picking";

function OwnClient({ exists }: { exists: boolean }) {
  const [open, setOpen] = useState(false);
  function saved() {
    setOpen(false);
    toast({ text: "The Google client is saved." });
  }
  return (
    <Section
      title="Google client"
      description={
        exists
          ? "You have a client of your own. If its secret is replaced, give Coterie the new file."
          : "Needed only to put a workspace of your own on Google Drive."
      }
      action={
        <Button onClick={() => setOpen(!open)}>{open ? "Not now" : exists ? "Give a new file…" : "Set up…"}</Button>
      }
    >
      {open && !exists && <ClientSetup onSaved={saved} />}
      {open && exists && (
        <>
          <Folded label="How to make another client">
            <ClientSteps />
          </Folded>
          <ClientFile onSaved={saved} />
        </>
      )}
    </Section>
  );
}

export function DriveSettings() {
  const { data: status, error } = useData("drive.status", {});
  const [ready, onSharedDrive] = [useDriveReady(), useOnSharedDrive()];
  const [changes, setChanges] = useState(0);
  if (!status) return <FailureNote error={error} />;
  return (
    <>
      <Section title="Google account" description="Google only ever holds encrypted files.">
        {status.can_sign_in ? (
          <DriveAccount onChanged={() => setChanges(changes + 1)} />
        ) : (
          <Notice>If you were invited, open the link. It signs you in, with nothing to set up.</Notice>
        )}
      </Section>
      {onSharedDrive && <PickSection key={changes} newAccount={changes > 0} />}
      {(status.has_client || !status.can_sign_in) && <OwnClient exists={status.has_client} />}
      {ready && <DriveCheck />}
    </>
  );
}
