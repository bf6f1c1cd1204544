import { useState } from "react";
import { Button } from "../controls/Button";
import { CopyField } from "../controls/Copy";
import { TextField } from "../controls/Field";
import { Form, Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { toast } from "../controls/toasts";
import { caveats, useCommand } from "../core/commands";
import { FailureNote, Warnings } from "../core/Feedback";
import { useData } from "../core/queries";
import { useOnSharedDrive, useWorkspace } from "../core/workspace";

/** Goes under warnings. What Google has refused stays among those of the sync, and there is no button without any. */
export function ShareAgain({ onShared }: { onShared?: () => void }) {
  const [onSharedDrive, { rights }] = [useOnSharedDrive(), useWorkspace()];
  const warnings = useData("sync.status", {}).data?.warnings ?? [];
  const share = useCommand("drive.share", { quiet: true });
  if (!onSharedDrive || !rights.administer || warnings.length === 0) return null;
  async function shareAgain() {
    const result = await share.run({});
    if (!result) return;
    const isDone = caveats(result).length === 0;
    toast({ text: isDone ? "The files are shared." : "Coterie tried again, and the warning still stands." });
    if (isDone) onShared?.();
  }
  return (
    <>
      <Button className="justify-self-start" busy={share.pending} onClick={shareAgain}>
        Try sharing again
      </Button>
      <FailureNote error={share.error} />
    </>
  );
}

export function DriveSharing() {
  const [reply, setReply] = useState("");
  const standing = useData("sync.status", {}).data?.warnings ?? [];
  const share = useCommand("drive.share", { quiet: true });
  const link = useCommand("drive.link");
  const { result } = share;
  return (
    <>
      <Section
        title="Share the files with someone who replied"
        description="When Google shows someone no files to pick, Coterie gives them a reply to send you."
      >
        <Form onSubmit={async () => (await share.run({ reply })) && setReply("")}>
          <TextField
            label="Their reply"
            required
            placeholder="coterie-reply:…"
            hint="The address in it gets the encrypted files, and no key."
            value={reply}
            onChange={setReply}
            beside={
              <Button type="submit" tone="primary" busy={share.pending}>
                Share the files
              </Button>
            }
          />
        </Form>
        <FailureNote error={share.error} />
        {result && caveats(result).length === 0 && (
          <Notice tone="good">The files are shared with {result.email}. Tell them to try again.</Notice>
        )}
        <Warnings warnings={standing.length > 0 ? standing : caveats(result)} />
        <ShareAgain />
      </Section>
      <Section
        title="After a replaced secret"
        description="If the Google client’s secret was replaced and members can no longer sync, send them this link. It invites no one."
        action={
          <Button busy={link.pending} onClick={() => link.run({})}>
            Link for members
          </Button>
        }
      >
        <FailureNote error={link.error} />
        {link.result && <CopyField label="Members open this as any other link" value={link.result.link} />}
      </Section>
    </>
  );
}
