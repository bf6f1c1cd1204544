import { useState } from "react";
import { Button } from "../controls/Button";
import { Section } from "../controls/Form";
import { useCommand } from "../core/commands";
import { CheckResults, TaskFeedback } from "../core/Feedback";
import { useData } from "../core/queries";
import { ClientSetup } from "./ClientSetup";
import { DriveAccount, useDriveReady } from "./DriveAccount";

export function DriveSettings() {
  const hasClient = useData("drive.status", {}).data?.has_client;
  const [replacing, setReplacing] = useState(false);
  const check = useCommand("drive.check");
  return (
    <>
      <Section title="Google account" description="Google only ever holds encrypted files.">
        <DriveAccount />
      </Section>
      {useDriveReady() && (
        <Section
          title="Connection check"
          description="Tries what Coterie relies on with a few test files, then removes them."
          action={
            <Button disabled={check.pending} onClick={() => check.run({})}>
              Check Drive
            </Button>
          }
        >
          <TaskFeedback task={check} waiting="Checking Google Drive…" />
          <CheckResults checks={check.result?.checks ?? []} />
        </Section>
      )}
      {hasClient && (
        <Section
          title="Google client"
          description="A client is set up on this device."
          action={
            <Button onClick={() => setReplacing(!replacing)}>{replacing ? "Keep this one" : "Use another…"}</Button>
          }
        >
          {replacing && <ClientSetup onSaved={() => setReplacing(false)} />}
        </Section>
      )}
    </>
  );
}
