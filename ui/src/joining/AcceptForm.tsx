import { useState } from "react";
import type { ErrorCode, Invitation } from "../backend/commands";
import { Button } from "../controls/Button";
import { TextField } from "../controls/Field";
import { Actions, Form } from "../controls/Form";
import { Row } from "../controls/Row";
import { optional, useCommand } from "../core/commands";
import { FailureNote, TaskFeedback } from "../core/Feedback";
import { PathField } from "../core/PathField";
import { remoteName, withArticle } from "../core/workspace";
import { AnotherAccount, concernsAccount } from "../drive/Picking";
import { closeDialog } from "../navigation/dialogs";
import { ServerCard } from "../storage/ServerCard";
import { useLogin } from "../storage/useLogin";
import { Emblem } from "../workspaces/Switcher";
import { enterBy } from "../workspaces/switching";

const retries: Partial<Record<ErrorCode, string>> = {
  picker_needed: "Pick the files",
  picker_incomplete: "Pick all the files",
  picker_wrong_account: "Try the right account",
  google_scope_needed: "Ask Google again",
  google_sign_in_needed: "Try again",
  cancelled: "Try again",
};

export function describe({ invited_by, role, moved }: Invitation): string {
  return moved ? "A link that reconnects members" : `${invited_by} invited you as ${withArticle(role)}`;
}

/** With `link`, the invitation was pasted or opened; without, it is in the person's list. */
export function AcceptForm({ invitation, link }: { invitation: Invitation; link?: string }) {
  const [folder, setFolder] = useState("");
  const [password, setPassword] = useState("");
  const join = useCommand("workspace.join");
  const accept = useCommand("invitation.accept");
  const decline = useCommand("invitation.decline");
  const keep = useCommand("invitation.add");
  const task = link ? join : accept;
  const { id, workspace_name, remote, folder_hint, server, needs_password, moved } = invitation;
  const login = useLogin(server, { required: true, autoFocus: !!link });
  const code = task.error?.code;
  const answers = { folder: optional(folder), password: optional(password) };
  const submit = () =>
    enterBy(() =>
      login.send((given) =>
        link ? join.attempt({ link, ...answers, ...given }) : accept.attempt({ id, ...answers, ...given }),
      ),
    );
  const retry = task.error?.reply ? "Try again" : code && retries[code];

  async function refuse() {
    const listed = link ? await keep.run({ link }) : invitation;
    if (listed && (await decline.run({ id: listed.id, folder: answers.folder, ...login.typed() })) && link)
      closeDialog();
  }

  return (
    <Form onSubmit={submit}>
      <ul>
        <Row
          lead={<Emblem name={workspace_name} />}
          title={workspace_name}
          detail={`${describe(invitation)} · syncs through ${remoteName(remote)}`}
        />
      </ul>
      {server ? (
        <>
          <div className="grid grid-cols-1 gap-2">
            <ServerCard server={server} />
            <p className="text-soft">
              The files are on this server. Sign in only if you know it, because it gets your login.
            </p>
          </div>
          {login.fields}
        </>
      ) : remote === "folder" ? (
        <PathField
          label="Folder"
          autoFocus={!!link}
          required={code === "folder_needed"}
          placeholder={folder_hint ?? undefined}
          hint="Where the shared folder is on this device, or the folder that holds it."
          value={folder}
          onChange={setFolder}
        />
      ) : (
        <p className="text-soft">
          Google’s pages open in your browser. Sign in if asked, then select <em>every</em> file shown.
        </p>
      )}
      {(needs_password || code === "password_needed" || password) && (
        <TextField
          label="Temporary password"
          required
          hint="You were given it along with the link."
          value={password}
          onChange={setPassword}
        />
      )}
      <TaskFeedback task={task} mends={false} waiting={remote === "drive" ? "Continue in your browser…" : "Joining…"} />
      {remote === "drive" && (concernsAccount(task.error) || code === "cancelled") && (
        <AnotherAccount forLink onSignedIn={submit} />
      )}
      <FailureNote error={keep.error ?? decline.error} mends={false} />
      <Actions>
        {link && !moved && (
          <Button
            tone="quiet"
            disabled={task.pending}
            onClick={async () => (await keep.run({ link })) && closeDialog()}
          >
            Decide later
          </Button>
        )}
        {!moved && (
          <Button disabled={task.pending} busy={decline.pending} onClick={refuse}>
            Decline
          </Button>
        )}
        <Button type="submit" tone="primary" disabled={task.pending}>
          {retry ?? (moved ? "Follow it" : "Join workspace")}
        </Button>
      </Actions>
    </Form>
  );
}
