import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Tabs } from "../controls/Tabs";
import { useWorkspace } from "../core/workspace";
import { closeDialog, openDialog } from "../navigation/dialogs";
import { InviteForm } from "./InviteForm";
import { Links } from "./Links";
import { People, SentInvitations } from "./People";

export const rolesInBrief = "Viewers read, members also write, and admins also decide who is in.";

export function ShareDialog() {
  const {
    name,
    rights: { administer },
  } = useWorkspace();
  const people = (
    <>
      {administer && <InviteForm />}
      <People />
      {administer && <SentInvitations />}
      <Button
        tone="quiet"
        className="-ml-3 justify-self-start"
        onClick={() => openDialog({ name: "settings", part: administer ? "requests" : "me" })}
      >
        {administer ? "Requests, groups and your profile…" : "Your profile…"}
      </Button>
    </>
  );
  return (
    <Dialog
      width="wide"
      title={`${administer ? "Share" : "Members of"} “${name}”`}
      description={rolesInBrief}
      onClose={closeDialog}
    >
      {administer ? (
        <Tabs
          label="Sharing"
          tabs={[
            { id: "people", label: "People", content: people },
            { id: "links", label: "Links", content: <Links /> },
          ]}
        />
      ) : (
        people
      )}
    </Dialog>
  );
}
