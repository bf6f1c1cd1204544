import { useState } from "react";
import type { Preset } from "../backend/commands";
import { Button } from "../controls/Button";
import { Checkbox, named, SelectField, TextField } from "../controls/Field";
import { Actions, FieldRow, Form } from "../controls/Form";
import { optional, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { setSetting } from "../core/settings";
import { type Header, HeaderFields, typedHeaders } from "./HeaderFields";
import { AddressField, keyHint, ProtocolField, tellTested } from "./providerFields";

const custom: Preset = { name: "", api: "openai", url: "", needs_key: false, example: null };

type ProviderFormProps = { presets: Preset[]; taken: string[]; onDone: () => void };

export function ProviderForm({ presets, taken, onDone }: ProviderFormProps) {
  const [preset, setPreset] = useState(presets[0] ?? custom);
  const [{ name, api, url }, setProvider] = useState(preset);
  const [key, setKey] = useState("");
  const [headers, setHeaders] = useState<Header[]>([]);
  const [titles, setTitles] = useState(true);
  const [memory, setMemory] = useState(true);
  const add = useCommand("provider.add");
  const first = taken.length === 0;
  const change = (part: Partial<Preset>) => setProvider((now) => ({ ...now, ...part }));

  function startFrom(chosen: string) {
    const next = presets.find((other) => other.name === chosen) ?? custom;
    setPreset(next);
    setProvider(next);
    // A secret that was typed for one provider must not go to another.
    setKey("");
    setHeaders([]);
  }

  async function submit() {
    const added = await add.run({
      name: name.trim(),
      api,
      url: url.trim(),
      key: optional(key),
      headers: typedHeaders(headers),
    });
    if (!added) return;
    if (first) await Promise.all([setSetting("model_titles", titles), setSetting("memory", memory)]);
    tellTested(added);
    onDone();
  }

  return (
    <Form onSubmit={submit}>
      <FieldRow>
        <SelectField
          label="Provider"
          autoFocus={!first}
          value={preset.name}
          onChange={startFrom}
          options={[...named(presets.map((other) => other.name)), ["", "Another…"]]}
        />
        {preset === custom && (
          <>
            <TextField label="Name" required value={name} onChange={(name) => change({ name })} />
            <ProtocolField value={api} onChange={(api) => change({ api })} />
          </>
        )}
      </FieldRow>
      <AddressField value={url} example={preset.example} onChange={(url) => change({ url })} />
      <TextField
        label={preset.needs_key ? "API key" : "API key (optional)"}
        type="password"
        required={preset.needs_key}
        hint={keyHint}
        value={key}
        onChange={setKey}
      />
      <HeaderFields headers={headers} onChange={setHeaders} />
      {first && (
        <div className="grid gap-1.5">
          <Checkbox label="Let the model title new conversations" checked={titles} onChange={setTitles} />
          <Checkbox label="Remember facts from conversations" checked={memory} onChange={setMemory} />
          <p className="caption">Each sends a short extra request with your key.</p>
        </div>
      )}
      <FailureNote error={add.error} />
      <Actions>
        {!first && <Button onClick={onDone}>Cancel</Button>}
        <Button type="submit" tone="primary" busy={add.pending}>
          {taken.includes(name.trim()) ? "Test and replace" : "Test and add"}
        </Button>
      </Actions>
    </Form>
  );
}
