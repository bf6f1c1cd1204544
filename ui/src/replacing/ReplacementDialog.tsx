import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Actions, Section } from "../controls/Form";
import { counted } from "../controls/wording";
import { FailureNote, Warnings } from "../core/Feedback";
import { closeDialog } from "../navigation/dialogs";
import { useReplacement, waitingIn } from "./replacement";
import { Takeovers } from "./Takeovers";
import { ToDo } from "./ToDo";

/** `warnings` are those of the command that led here. */
export function ReplacementDialog({ warnings }: { warnings?: string[] }) {
  const { data: replacement, error } = useReplacement();
  const waiting = waitingIn(replacement).length;
  const description = waiting
    ? `${counted(waiting, "workspace is", "workspaces are")} still waiting. You can close this, and come back from Settings → Account.`
    : "A few things are left that Coterie cannot do for you. This list stays in Settings → Account.";
  return (
    <Dialog
      width="wide"
      title="Your account is replaced"
      description={replacement && description}
      onClose={closeDialog}
    >
      <FailureNote error={error} />
      <Warnings warnings={warnings} />
      {replacement && (
        // It takes the first focus, or a button far down would, and the dialog would open scrolled to it.
        <div tabIndex={0} role="group" aria-label="How it stands" className="grid grid-cols-1 gap-4 outline-none">
          {replacement.workspaces.length > 0 && (
            <Section title="Workspaces">
              <Takeovers takeovers={replacement.workspaces} />
            </Section>
          )}
          <Section title="Left for you to do">
            <ToDo tasks={replacement.to_do} />
          </Section>
          <Section title="What a thief still has">
            <ul className="grid list-disc gap-1 pl-6.5 text-soft">
              {replacement.thief_has.map((text) => (
                <li key={text}>{text}</li>
              ))}
            </ul>
          </Section>
        </div>
      )}
      <Actions>
        <Button tone="primary" onClick={closeDialog}>
          Done
        </Button>
      </Actions>
    </Dialog>
  );
}
