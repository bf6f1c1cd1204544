import { useState } from "react";
import { Button } from "../controls/Button";
import { Notice } from "../controls/Notice";
import { perform, useCommand } from "../core/commands";
import { FailureNote, TaskFeedback } from "../core/Feedback";
import { useData } from "../core/queries";
import { SignIn, signingIn } from "./SignIn";

export function useDriveReady(): boolean {
  const status = useData("drive.status", {}).data;
  return !!status?.email && status.missing_scopes.length === 0;
}

/** The sign-in, with whichever client there is: the person's own, or their team's. */
export function DriveAccount({ onChanged }: { onChanged?: () => void }) {
  const { data: status, error } = useData("drive.status", {});

  const [changing, setChanging] = useState(false);
  const login = useCommand("drive.login");
  if (!status) return <FailureNote error={error} />;
  const { email, missing_scopes, ended } = status;
  if (!email) return <SignIn />;
  const trouble =
    (ended && `The sign-in of ${email} has ended.`) ||
    (missing_scopes.length > 0 &&
      `${email} is signed in, but a permission was left unticked. Sign in again and allow all of them.`);
  function changed() {
    setChanging(false);
    onChanged?.();
  }
  return (
    <>
      <Notice tone={trouble ? "warn" : "good"}>{trouble || `Signed in as ${email}`}</Notice>
      <div className="flex flex-wrap gap-2">
        <Button disabled={login.pending || changing} onClick={() => login.run({ email })}>
          Sign in again
        </Button>
        <Button disabled={login.pending} aria-expanded={changing} onClick={() => setChanging(!changing)}>
          Use another account
        </Button>
        <Button tone="quiet" disabled={login.pending} onClick={() => perform("drive.logout", {})}>
          Sign out
        </Button>
      </div>
      {changing ? <SignIn another onSignedIn={changed} /> : <TaskFeedback task={login} waiting={signingIn} />}
    </>
  );
}
