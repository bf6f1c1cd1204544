import { Button } from "./Button";
import { Dialog } from "./Dialog";
import { Actions } from "./Form";
import { Store, useStore } from "./store";

/** With `onlyInforms` there is nothing to decline. */
type Question = { title: string; text: string; accept: string; danger?: boolean; onlyInforms?: boolean };

const asked = new Store<(Question & { answer: (accepted: boolean) => void }) | null>(null);

export function confirm(question: Question): Promise<boolean> {
  withdrawQuestion();
  return new Promise((resolve) => {
    const answer = (accepted: boolean) => {
      asked.set(null);
      resolve(accepted);
    };
    asked.set({ ...question, answer });
  });
}

export function withdrawQuestion(): void {
  asked.get()?.answer(false);
}

export function Confirmation() {
  const question = useStore(asked);
  if (!question) return null;
  return (
    <Dialog
      role="alertdialog"
      width="narrow"
      title={question.title}
      description={question.text}
      onClose={withdrawQuestion}
    >
      <Actions>
        {!question.onlyInforms && <Button onClick={withdrawQuestion}>Cancel</Button>}
        <Button tone={question.danger ? "danger" : "primary"} onClick={() => question.answer(true)}>
          {question.accept}
        </Button>
      </Actions>
    </Dialog>
  );
}
