import { useEffect, useRef, useState } from "react";
import { TextField } from "../controls/Field";
import { FieldRow } from "../controls/Form";

/** Asks twice, since a mistyped passphrase locks the person out. Its form does not submit until both agree. */
export function NewPassphrase({ value, onChange }: { value: string; onChange: (value: string) => void }) {
  const [repeated, setRepeated] = useState("");
  const second = useRef<HTMLInputElement>(null);
  useEffect(
    () => second.current?.setCustomValidity(repeated === value ? "" : "The two passphrases differ."),
    [repeated, value],
  );
  return (
    <FieldRow>
      <TextField label="Passphrase" type="password" required value={value} onChange={onChange} />
      <TextField
        label="Repeat passphrase"
        type="password"
        required
        ref={second}
        value={repeated}
        onChange={setRepeated}
      />
    </FieldRow>
  );
}
