import { RecoveryPhrase } from "../account/RecoveryDialog";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Store } from "../controls/store";
import { dialog, openDialog } from "../navigation/dialogs";

/** While true this dialog stands in for any other, so that neither a link that is opened nor a lock takes it away. */
export const phraseIsDue = new Store(false);

function goOn(): void {
  if (!dialog.get()) openDialog({ name: "replacement" });
  phraseIsDue.set(false);
}

export function NewPhraseDialog() {
  return (
    <Dialog
      width="wide"
      title="Your new recovery phrase"
      description="Only these words bring your account back from now on, and your other devices will ask for them. Write them down. Keep the old phrase too, for old backups."
    >
      <RecoveryPhrase onWritten={goOn}>
        <Button tone="quiet" className="mr-auto -ml-3" onClick={goOn}>
          Later
        </Button>
      </RecoveryPhrase>
    </Dialog>
  );
}
