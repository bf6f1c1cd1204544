import { type ReactNode, useState } from "react";
import type { Failure } from "../backend/failure";
import { Button } from "../controls/Button";
import { Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { perform, type Running, useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { SignIn } from "./SignIn";

/** A Picker that shows too few files often means the wrong account, so those failures offer to change it too. */
export function concernsAccount(error: Failure | null): boolean {
  return !!error?.reply || /^(picker|google)_|^access_lost$/.test(error?.code ?? "");
}

type AnotherAccountProps = { forLink?: boolean; onSignedIn: () => unknown; children?: ReactNode };

/** `children` are the buttons that go before its own. */
export function AnotherAccount({ children, ...signIn }: AnotherAccountProps) {
  const [asking, setAsking] = useState(false);
  return (
    <>
      <div className="flex flex-wrap gap-2">
        {children}
        <Button aria-expanded={asking} onClick={() => setAsking(!asking)}>
          Use another account
        </Button>
      </div>
      {asking && <SignIn another {...signIn} />}
    </>
  );
}

async function pickAgain(pick: Running<"drive.pick">): Promise<void> {
  if (await pick.run({})) await perform("sync.soon", {});
}

export function PickButton({ pick }: { pick: Running<"drive.pick"> }) {
  return (
    <Button disabled={pick.pending} onClick={() => pickAgain(pick)}>
      Pick the files again
    </Button>
  );
}

export function PickFeedback({ pick }: { pick: Running<"drive.pick"> }) {
  return (
    <>
      <TaskFeedback task={pick} waiting="Pick every file in your browser…" />
      {concernsAccount(pick.error) && (
        <AnotherAccount onSignedIn={() => pickAgain(pick)}>
          <Button onClick={() => pickAgain(pick)}>Try again</Button>
        </AnotherAccount>
      )}
    </>
  );
}

export function PickSection({ newAccount }: { newAccount?: boolean }) {
  const pick = useCommand("drive.pick");
  const isUntried = !pick.pending && !pick.result && !pick.error;
  return (
    <Section
      title="This workspace’s files"
      description="Google lets Coterie open only the files that your account has picked."
      action={<PickButton pick={pick} />}
    >
      {newAccount && isUntried && <Notice>Now pick the files with this account, so that it can sync.</Notice>}
      <PickFeedback pick={pick} />
      {pick.result && <Notice tone="good">Coterie can open all the files.</Notice>}
    </Section>
  );
}
