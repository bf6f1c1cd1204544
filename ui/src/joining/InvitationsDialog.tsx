import { Link, Mail } from "lucide-react";
import type { Invitation } from "../backend/commands";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Section } from "../controls/Form";
import { EmptyState } from "../controls/Notice";
import { Badge, Row } from "../controls/Row";
import { capitalised } from "../controls/wording";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { closeDialog, openDialog } from "../navigation/dialogs";
import { AcceptForm, describe } from "./AcceptForm";

function isPending({ status }: Invitation): boolean {
  return status === "pending";
}

export function InvitationsDialog() {
  const { data: invitations, error } = useData("invitation.list", {});
  const pending = invitations?.filter(isPending);
  const answered = invitations?.filter((invitation) => !isPending(invitation)) ?? [];
  return (
    <Dialog title="Invitations" onClose={closeDialog}>
      <FailureNote error={error} />
      {pending?.map((invitation) => (
        <div key={invitation.id} className="rounded-xl border px-4 pt-2 pb-4">
          <AcceptForm invitation={invitation} />
        </div>
      ))}
      {pending?.length === 0 && (
        <EmptyState
          icon={Mail}
          title="No invitations are waiting"
          text="People who already share a workspace with you can invite you here. Anyone else sends you a link."
        >
          <Button icon={Link} onClick={() => openDialog({ name: "join" })}>
            Join with a link
          </Button>
        </EmptyState>
      )}
      {answered.length > 0 && (
        <Section title="Earlier">
          <ul>
            {answered.map((invitation) => (
              <Row key={invitation.id} title={invitation.workspace_name} detail={describe(invitation)}>
                <Badge>{capitalised(invitation.status)}</Badge>
              </Row>
            ))}
          </ul>
        </Section>
      )}
    </Dialog>
  );
}
