import { Button } from "../controls/Button";
import { CopyButton } from "../controls/Copy";
import { Notice } from "../controls/Notice";
import { useStore } from "../controls/store";
import { toast } from "../controls/toasts";
import { perform } from "../core/commands";
import { kindOf, titleOf } from "../core/kinds";
import { personalSlug } from "../core/workspace";
import type { Draft } from "./draft";
import { unsavedDrafts } from "./drafts";

async function saveToPersonal(draft: Draft): Promise<void> {
  const { title, body } = draft.state.get();
  const kind = kindOf(draft.kind).hasText ? draft.kind : "document";
  if (!(await perform("item.add", { kind, title, body }, { workspace: personalSlug }))) return;
  const now = draft.state.get();
  if (now.title === title && now.body === body) draft.abandon();
  toast({ text: "Saved as a new item in your personal workspace." });
}

/** Says which text could not be saved, wherever the person has gone since, and offers ways to keep it. */
export function FailedSaves() {
  return useStore(unsavedDrafts).map((draft) => {
    const { failure, ...text } = draft.state.get();
    if (!failure) return null;
    const actions = (
      <>
        <Button onClick={() => draft.flush()}>Retry now</Button>
        <CopyButton label="Copy text" text={text.body} />
        <Button onClick={() => saveToPersonal(draft)}>Save to Personal</Button>
      </>
    );
    return (
      <Notice key={draft.id} bar tone="error" actions={actions}>
        “<bdi>{titleOf(text)}</bdi>” is not saved yet. {failure.message} Your text is kept, and Coterie keeps trying.
      </Notice>
    );
  });
}
