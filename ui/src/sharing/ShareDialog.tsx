import { Dialog } from "../controls/Dialog";
import { Tabs } from "../controls/Tabs";
import { useData } from "../core/queries";
import { useMembers, useOnSharedDrive, useWorkspace } from "../core/workspace";
import { closeDialog } from "../navigation/dialogs";
import { DriveSharing } from "../drive/DriveSharing";
import { Groups } from "./Groups";
import { InviteForm } from "./InviteForm";
import { Links } from "./Links";
import { MyProfile } from "./MyProfile";
import { People, SentInvitations } from "./People";
import { Requests } from "./Requests";

export function ShareDialog({ tab }: { tab?: string }) {
  const {
    name,
    rights: { administer },
  } = useWorkspace();
  const onSharedDrive = useOnSharedDrive();
  const me = useMembers().find((member) => member.me);
  const requests = useData("request.list", {}, { enabled: administer }).data ?? [];
  const people = (
    <>
      {administer && <InviteForm />}
      <People />
      {administer && <SentInvitations />}
    </>
  );
  return (
    <Dialog
      width="wide"
      title={`${administer ? "Share" : "Members of"} “${name}”`}
      description="Viewers read, members also write, and admins also decide who is in."
      onClose={closeDialog}
    >
      <Tabs
        label="Sharing"
        initial={tab}
        tabs={[
          { id: "people", label: "People", content: people },
          administer && { id: "links", label: "Links", content: <Links /> },
          administer && { id: "groups", label: "Groups", content: <Groups /> },
          administer && {
            id: "requests",
            label: requests.length > 0 ? `Requests (${requests.length})` : "Requests",
            content: <Requests requests={requests} />,
          },
          administer && onSharedDrive && { id: "drive", label: "Google Drive", content: <DriveSharing /> },
          { id: "me", label: "My profile", content: me && <MyProfile me={me} /> },
        ]}
      />
    </Dialog>
  );
}
