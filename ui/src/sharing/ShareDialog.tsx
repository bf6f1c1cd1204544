import { Dialog } from "../controls/Dialog";
import { Tabs } from "../controls/Tabs";
import { useData } from "../core/queries";
import { useMembers, useWorkspace } from "../core/workspace";
import { closeDialog } from "../navigation/dialogs";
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
          { id: "me", label: "My profile", content: me && <MyProfile me={me} /> },
        ]}
      />
    </Dialog>
  );
}
