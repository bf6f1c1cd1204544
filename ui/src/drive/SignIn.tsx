import { useState } from "react";
import { Button } from "../controls/Button";
import { TextField } from "../controls/Field";
import { isPlainEnter } from "../controls/keys";
import { optional, useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";

export const signingIn = "Finish signing in in your browser…";

type SignInProps = {
  /** Without an address, Google would be asked for the present account again. */
  another?: boolean;
  /** With the client of the link that was last tried. */
  forLink?: boolean;
  onSignedIn?: () => unknown;
};

/** It sits inside other forms, so it is not one itself. */
export function SignIn({ another, forLink, onSignedIn }: SignInProps) {
  const [email, setEmail] = useState("");
  const login = useCommand("drive.login");
  const ready = !login.pending && (!another || email.trim() !== "");
  const signIn = async () => (await login.run({ email: optional(email), for_link: forLink })) && onSignedIn?.();
  return (
    <>
      <TextField
        label={another ? "Address of the other account" : "Google address (optional)"}
        hint="Google’s page opens in your browser. Coterie asks only for the files that it makes or you pick."
        autoFocus={another}
        value={email}
        onChange={setEmail}
        onKeyDown={(event) => {
          if (!isPlainEnter(event)) return;
          event.preventDefault();
          if (ready) void signIn();
        }}
        beside={
          <Button disabled={!ready} onClick={signIn}>
            Sign in with Google
          </Button>
        }
      />
      <TaskFeedback task={login} waiting={signingIn} />
    </>
  );
}
