import { useState } from "react";
import type { Fact } from "../backend/commands";
import { Button } from "../controls/Button";
import { TextArea, TextField } from "../controls/Field";
import { Actions, Form } from "../controls/Form";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";

/** Without an id, it makes a fact. */
export function FactForm({ fact, onDone }: { fact: Partial<Fact>; onDone: () => void }) {
  const [text, setText] = useState(fact.text ?? "");
  const before = fact.entities?.join(", ") ?? "";
  const [about, setAbout] = useState(before);
  const save = useCommand("memory.save");
  // A name may hold a comma, so the list is split only if it was changed.
  const entities =
    about === before
      ? fact.entities
      : about
          .split(",")
          .map((name) => name.trim())
          .filter(Boolean);
  return (
    <div className="my-3 rounded-xl border bg-panel p-4">
      <Form onSubmit={async () => (await save.run({ id: fact.id, text: text.trim(), entities })) && onDone()}>
        <TextArea label="Fact" rows={2} required autoFocus value={text} onChange={setText} />
        <TextField
          label="About"
          placeholder="People, projects or places, with commas between"
          value={about}
          onChange={setAbout}
        />
        <FailureNote error={save.error} />
        <Actions>
          <Button onClick={onDone}>Cancel</Button>
          <Button type="submit" tone="primary" busy={save.pending}>
            Save fact
          </Button>
        </Actions>
      </Form>
    </div>
  );
}
