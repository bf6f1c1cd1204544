import { Mail, UserMinus } from "lucide-react";
import type { Member, SentInvitation } from "../backend/commands";
import { Button, IconButton } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { Select } from "../controls/Field";
import { Section } from "../controls/Form";
import { Avatar, Badge, Row } from "../controls/Row";
import { capitalised, Time } from "../controls/wording";
import { perform } from "../core/commands";
import { useData } from "../core/queries";
import { useMembers, useWorkspace, withArticle } from "../core/workspace";
import { serverAddress } from "../storage/servers";
import { givenRoles } from "./choices";

async function remove(name: string, server: string | undefined): Promise<void> {
  const keys =
    "The workspace gets a new key, so they cannot read what is written from now on, and all share links stop working. What they have already read cannot be taken back.";
  const text = server
    ? `${keys}\n\nCoterie cannot take away their password for ${server}, so they can still delete the files there. Close their account on the server, or change the password if it is shared.`
    : keys;
  if (await confirm({ title: `Remove ${name}?`, text, accept: "Remove", danger: true }))
    await perform("member.remove", { name });
}

function Person({ member }: { member: Member }) {
  const { name, role, me, waiting, provisional, email, invited_by } = member;
  const workspace = useWorkspace();
  const editable = workspace.rights.administer && role !== "owner" && !me;
  const badge =
    (me && <Badge>You</Badge>) ||
    (waiting && <Badge warn>Not signed in yet</Badge>) ||
    (provisional && <Badge warn>Not yet confirmed</Badge>);
  const detail = (
    <>
      {email && `${email} · `}Joined <Time at={member.joined_at} />
      {invited_by && (
        <>
          , invited by <bdi>{invited_by}</bdi>
        </>
      )}{" "}
      · <span className="whitespace-nowrap tabular-nums">Safety code {member.safety_code}</span>
    </>
  );
  return (
    <Row lead={<Avatar name={name} emoji={member.avatar} />} title={name} badge={badge} detail={detail}>
      {editable ? (
        <>
          <Select
            aria-label={`Role of ${name}`}
            value={role}
            options={givenRoles}
            onChange={(role) => perform("member.role", { name, role })}
          />
          <IconButton
            label={`Remove ${name}`}
            icon={UserMinus}
            onClick={() => remove(name, serverAddress(workspace))}
          />
        </>
      ) : (
        <span className="pr-1.5 text-soft">{capitalised(role)}</span>
      )}
    </Row>
  );
}

export function People() {
  return (
    <ul aria-label="Members">
      {useMembers().map((member) => (
        <Person key={member.id} member={member} />
      ))}
    </ul>
  );
}

function Invited({ invitation: { id, name, role, status, invited_by, expires_at } }: { invitation: SentInvitation }) {
  const pending = status === "pending";
  const lead = (
    <span className="grid size-8 shrink-0 place-items-center rounded-full border border-dashed border-edge text-soft">
      <Mail />
    </span>
  );
  const detail = (
    <>
      Invited by <bdi>{invited_by}</bdi> as {withArticle(role)}
      {pending && expires_at && (
        <>
          {" "}
          · expires <Time at={expires_at} />
        </>
      )}
    </>
  );
  return (
    <Row lead={lead} title={name} badge={<Badge warn={pending}>{capitalised(status)}</Badge>} detail={detail}>
      {pending && <Button onClick={() => perform("invite.withdraw", { id })}>Withdraw</Button>}
    </Row>
  );
}

export function SentInvitations() {
  const sent = useData("invite.list", {}).data ?? [];
  if (sent.length === 0) return null;
  const pendingFirst = [...sent].sort((a, b) => Number(b.status === "pending") - Number(a.status === "pending"));
  return (
    <Section title="Invitations">
      <ul aria-label="Invitations">
        {pendingFirst.map((invitation) => (
          <Invited key={invitation.id} invitation={invitation} />
        ))}
      </ul>
    </Section>
  );
}
