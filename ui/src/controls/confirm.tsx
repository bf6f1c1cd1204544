import type { ReactNode } from "react";
import { Button } from "./Button";
import { Dialog } from "./Dialog";
import { Actions } from "./Form";
import { Store, useStore } from "./store";

type Question = {
  title: string;
  text: string;
  /** What the question is about, to look through. */
  detail?: ReactNode;
  accept: string;
  /** Offered where saying no differs from not answering. */
  refuse?: string;
  danger?: boolean;
  /** There is nothing to decline. */
  onlyInforms?: boolean;
};

type Answer = "accepted" | "refused" | "withdrawn";

const asked = new Store<(Question & { answer: (answer: Answer) => void }) | null>(null);

export function askQuestion(question: Question): Promise<Answer> {
  withdrawQuestion();
  return new Promise((resolve) => {
    const answer = (given: Answer) => {
      asked.set(null);
      resolve(given);
    };
    asked.set({ ...question, answer });
  });
}

export async function confirm(question: Question): Promise<boolean> {
  return (await askQuestion(question)) === "accepted";
}

export function withdrawQuestion(): void {
  asked.get()?.answer("withdrawn");
}

export function Confirmation() {
  const question = useStore(asked);
  if (!question) return null;
  const { title, text, detail, accept, refuse, danger, onlyInforms, answer } = question;
  return (
    <Dialog
      role="alertdialog"
      width={detail ? "normal" : "narrow"}
      title={title}
      description={text}
      onClose={withdrawQuestion}
    >
      {detail && (
        <div className="max-h-[min(20rem,70vh-12rem)] overflow-y-auto rounded-lg border bg-panel p-1.5">{detail}</div>
      )}
      <Actions>
        {!onlyInforms && <Button onClick={withdrawQuestion}>Cancel</Button>}
        {refuse && <Button onClick={() => answer("refused")}>{refuse}</Button>}
        <Button tone={danger ? "danger" : "primary"} onClick={() => answer("accepted")}>
          {accept}
        </Button>
      </Actions>
    </Dialog>
  );
}
