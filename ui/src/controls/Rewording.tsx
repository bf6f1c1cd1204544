import { useState } from "react";
import { Button } from "./Button";
import { Actions } from "./Form";
import { GrowingText, writingBoxStyle } from "./GrowingText";

type RewordingProps = {
  label: string;
  text: string;
  accept: string;
  onAccept: (text: string) => unknown;
  onCancel: () => void;
};

/** Changes a short text in its place. */
export function Rewording({ label, text, accept, onAccept, onCancel }: RewordingProps) {
  const [typed, setTyped] = useState(text);
  const submit = () => typed.trim() && onAccept(typed);
  return (
    <div className={`${writingBoxStyle} grid grid-cols-1 gap-1`}>
      <GrowingText
        label={label}
        autoFocus
        onFocus={({ target }) => target.setSelectionRange(target.value.length, target.value.length)}
        value={typed}
        onChange={setTyped}
        onEnter={submit}
        onEscape={onCancel}
      />
      <Actions>
        <Button tone="quiet" onClick={onCancel}>
          Cancel
        </Button>
        <Button tone="primary" disabled={!typed.trim()} onClick={submit}>
          {accept}
        </Button>
      </Actions>
    </div>
  );
}
