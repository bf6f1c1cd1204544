import { Button } from "./Button";
import { Actions } from "./Form";
import { GrowingText, writingBoxStyle } from "./GrowingText";

type RewordingProps = {
  label: string;
  text: string;
  accept: string;
  autoFocus: boolean;
  /** It cannot be accepted just now. */
  busy?: boolean;
  onChange: (text: string) => void;
  onAccept: (text: string) => unknown;
  onCancel: () => void;
};

/** Changes a short text in its place. */
export function Rewording({ label, text, accept, autoFocus, busy, onChange, onAccept, onCancel }: RewordingProps) {
  const submit = () => text.trim() && !busy && onAccept(text);
  return (
    <div data-own-keys className={`${writingBoxStyle} grid grid-cols-1 gap-1`}>
      <GrowingText
        label={label}
        autoFocus={autoFocus}
        onFocus={({ target }) => target.setSelectionRange(target.value.length, target.value.length)}
        value={text}
        onChange={onChange}
        onEnter={submit}
        onEscape={onCancel}
      />
      <Actions>
        <Button tone="quiet" onClick={onCancel}>
          Cancel
        </Button>
        <Button tone="primary" disabled={!text.trim()} busy={busy} onClick={submit}>
          {accept}
        </Button>
      </Actions>
    </div>
  );
}
