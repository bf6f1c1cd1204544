import { useState } from "react";
import type { Preset } from "../backend/commands";
import { Button } from "../controls/Button";
import { Checkbox, named, SelectField, TextField } from "../controls/Field";
import { Actions, FieldRow, Form } from "../controls/Form";
import { optional, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { setSetting } from "../core/settings";
import { chooseModel, likeliest, type ModelChoice } from "./choice";
import { type Header, HeaderFields, typedHeaders } from "./HeaderFields";
import { LocalServers } from "./LocalServers";
import { AddressField, keyHint, ProtocolField, tellTested } from "./providerFields";

const custom: Preset = { name: "", api: "openai", url: "", needs_key: false, example: null };

/** How some makers' keys begin, so that one is not sent to another to be tested. */
const keyStarts = { "sk-ant-": "Anthropic", "sk-or-": "OpenRouter", AIza: "Gemini" };

type ProviderFormProps = {
  presets: Preset[];
  taken: string[];
  /** For a new chat: it leaves out the address and the headers until they are asked for. This is its button's label. */
  brief?: string;
  /** The first provider gives the model that chats then start with. */
  onDone: (model?: ModelChoice) => void;
};

export function ProviderForm({ presets, taken, brief, onDone }: ProviderFormProps) {
  const [preset, setPreset] = useState(presets[0] ?? custom);
  const [{ name, api, url }, setProvider] = useState(preset);
  const [key, setKey] = useState("");
  const [headers, setHeaders] = useState<Header[]>([]);
  const [titles, setTitles] = useState(true);
  const [memory, setMemory] = useState(true);
  const [whole, setWhole] = useState(!brief);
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

  function takeKey(typed: string) {
    const maker = Object.entries(keyStarts).find(([start]) => typed.trim().startsWith(start))?.[1];
    if (maker && preset === presets[0] && url === preset.url) startFrom(maker);
    setKey(typed);
  }

  async function connect(provider: Parameters<typeof add.run>[0]) {
    const added = await add.run(provider);
    if (!added) return;
    const model = first ? likeliest(added) : undefined;
    if (first)
      await Promise.all([
        setSetting("model_titles", titles),
        setSetting("memory", memory),
        model && chooseModel(model),
      ]);
    if (!brief) tellTested(added);
    onDone(model);
  }

  const keyField = (
    <TextField
      label={preset.needs_key ? "API key" : "API key (optional)"}
      type="password"
      data-key
      required={preset.needs_key}
      hint={whole && keyHint}
      value={key}
      onChange={takeKey}
    />
  );
  return (
    <Form
      onSubmit={() =>
        connect({ name: name.trim(), api, url: url.trim(), key: optional(key), headers: typedHeaders(headers) })
      }
    >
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
        {!whole && preset.url && <div className="flex flex-2">{keyField}</div>}
      </FieldRow>
      {(whole || !preset.url) && (
        <>
          <AddressField value={url} example={preset.example} onChange={(url) => change({ url })} />
          {keyField}
          <HeaderFields headers={headers} onChange={setHeaders} />
        </>
      )}
      {first && (
        <div className="flex flex-wrap gap-x-5 gap-y-1">
          <Checkbox label="Let the model title new chats" checked={titles} onChange={setTitles} />
          <Checkbox label="Remember facts from chats" checked={memory} onChange={setMemory} />
          <p className="caption w-full">Each sends a short extra request with your key.</p>
        </div>
      )}
      <FailureNote error={add.error} />
      <Actions>
        {!whole && preset.url && (
          <Button tone="quiet" onClick={() => setWhole(true)}>
            More options
          </Button>
        )}
        {!first && <Button onClick={() => onDone()}>Cancel</Button>}
        <Button type="submit" tone="primary" busy={add.pending}>
          {brief ?? (taken.includes(name.trim()) ? "Test and replace" : "Test and add")}
        </Button>
      </Actions>
      <LocalServers taken={taken} busy={add.pending} onUse={({ name, api, url }) => connect({ name, api, url })} />
    </Form>
  );
}
