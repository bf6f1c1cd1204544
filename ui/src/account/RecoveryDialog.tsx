import { Eye } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../controls/Button";
import { CopyButton } from "../controls/Copy";
import { Dialog } from "../controls/Dialog";
import { Actions } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { closeDialog } from "../navigation/dialogs";
import { notePhraseWritten } from "./PhraseBanner";

/** `children` go beside its buttons. */
export function RecoveryPhrase({ onWritten, children }: { onWritten: () => void; children?: ReactNode }) {
  // Asked for as a one-off, so that the phrase is in no cache once the dialog closes.
  const reveal = useCommand("account.recovery_phrase");
  const phrase = reveal.result?.phrase;
  return (
    <>
      <Notice tone="warn">Anyone who has them and your synced files can read your workspaces and act as you.</Notice>
      {phrase && (
        <ol aria-label="Recovery phrase" className="grid grid-cols-4 gap-x-2 gap-y-2 rounded-lg border bg-panel p-4">
          {phrase.split(" ").map((word, index) => (
            <li
              key={index}
              className="ml-6 list-decimal font-medium marker:text-xs marker:font-normal marker:text-soft"
            >
              {word}
            </li>
          ))}
        </ol>
      )}
      <FailureNote error={reveal.error} />
      <Actions>
        {children}
        {phrase && <CopyButton label="Copy" text={phrase} />}
        <Button
          tone="primary"
          autoFocus
          icon={phrase ? undefined : Eye}
          onClick={phrase ? () => notePhraseWritten().then(onWritten) : () => reveal.run({})}
        >
          {phrase ? "I have written it down" : "Show the phrase"}
        </Button>
      </Actions>
    </>
  );
}

export function RecoveryDialog() {
  return (
    <Dialog
      title="Recovery phrase"
      description="These words bring your account back on a new device. Write them down and keep them somewhere safe."
      onClose={closeDialog}
    >
      <RecoveryPhrase onWritten={closeDialog} />
    </Dialog>
  );
}
