import { useState } from "react";
import { Button } from "../controls/Button";
import { TextField } from "../controls/Field";
import { isPlainEnter } from "../controls/keys";
import { Notice } from "../controls/Notice";
import { optional, perform, useCommand } from "../core/commands";
import { FailureNote, TaskFeedback } from "../core/Feedback";
import { useData } from "../core/queries";
import { ClientSetup } from "./ClientSetup";

export function useDriveReady(): boolean {
  const status = useData("drive.status", {}).data;
  return !!status?.email && status.missing_scopes.length === 0;
}

/** It sits inside other forms, so it is not one itself. */
export function SignIn() {
  const [email, setEmail] = useState("");
  const login = useCommand("drive.login");
  const signIn = () => login.run({ email: optional(email) });
  return (
    <>
      <TextField
        label="Google address (optional)"
        hint="Google’s page opens in your browser. Coterie asks only for the files that it makes or you pick."
        value={email}
        onChange={setEmail}
        onKeyDown={(event) => {
          if (!isPlainEnter(event)) return;
          event.preventDefault();
          if (!login.pending) void signIn();
        }}
        beside={
          <Button disabled={login.pending} onClick={signIn}>
            Sign in with Google
          </Button>
        }
      />
      <TaskFeedback task={login} waiting="Finish signing in in your browser…" />
    </>
  );
}

/** Whichever step is next on the way to using Google Drive: the client, the sign-in, or none. */
export function DriveAccount() {
  const { data: status, error } = useData("drive.status", {});
  if (!status) return <FailureNote error={error} />;
  if (!status.email) return status.has_client ? <SignIn /> : <ClientSetup />;
  if (status.missing_scopes.length > 0) {
    return (
      <>
        <Notice tone="warn">
          {status.email} is signed in, but a permission was left unticked. Sign in again and allow all of them.
        </Notice>
        <SignIn />
      </>
    );
  }
  return (
    <Notice tone="good" actions={<Button onClick={() => perform("drive.logout", {})}>Sign out</Button>}>
      Signed in as {status.email}
    </Notice>
  );
}
