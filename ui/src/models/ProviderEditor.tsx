import { useState } from "react";
import type { ProviderInfo } from "../backend/commands";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Checkbox, TextField } from "../controls/Field";
import { Actions, FieldRow, Form } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { optional, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { closeDialog } from "../navigation/dialogs";
import { type Header, HeaderFields, typedHeaders } from "./HeaderFields";
import { AddressField, keyHint, ProtocolField, tellTested } from "./providerFields";

type ProviderEditorProps = {
  provider: ProviderInfo;
  /** It was opened to replace the key. */
  forKey?: boolean;
  onDone: (saved: boolean) => void;
};

export function ProviderEditor({ provider, forKey, onDone }: ProviderEditorProps) {
  const [name, setName] = useState(provider.name);
  const [api, setApi] = useState(provider.api);
  const [url, setUrl] = useState(provider.url);
  const [key, setKey] = useState("");
  const [keyless, setKeyless] = useState(false);
  const [headers, setHeaders] = useState<Header[]>(provider.headers.map((name) => ({ name, value: "", saved: true })));
  const edit = useCommand("provider.edit");

  async function save() {
    const listed = headers.map((header) => header.name.trim().toLowerCase());
    const removed = provider.headers.filter((saved) => !listed.includes(saved.toLowerCase()));
    const saved = await edit.run({
      name: provider.name,
      new_name: name.trim(),
      api,
      url: url.trim(),
      key: keyless ? "" : optional(key),
      headers: { ...Object.fromEntries(removed.map((header) => [header, null])), ...typedHeaders(headers) },
    });
    if (!saved) return;
    tellTested(saved);
    onDone(true);
  }

  return (
    <Form onSubmit={save}>
      <FieldRow>
        <TextField label="Name" required autoFocus={!forKey} value={name} onChange={setName} />
        <ProtocolField value={api} onChange={setApi} />
      </FieldRow>
      <AddressField value={url} onChange={setUrl} />
      <div className="grid grid-cols-1 gap-1.5">
        <TextField
          label="API key"
          type="password"
          autoFocus={forKey}
          disabled={keyless}
          placeholder={provider.has_key && !keyless ? "Saved. Type to replace it." : "None"}
          hint={keyHint}
          value={keyless ? "" : key}
          onChange={setKey}
        />
        {provider.has_key && <Checkbox label="Remove the saved key" checked={keyless} onChange={setKeyless} />}
      </div>
      <HeaderFields headers={headers} onChange={setHeaders} />
      <FailureNote error={edit.error} />
      <Actions>
        <Button onClick={() => onDone(false)}>Cancel</Button>
        <Button type="submit" tone="primary" busy={edit.pending}>
          Test and save
        </Button>
      </Actions>
    </Form>
  );
}

export function ProviderDialog({ name, forKey, onSaved }: { name: string; forKey: boolean; onSaved?: () => unknown }) {
  const providers = useData("provider.list", {}).data;
  const provider = providers?.find((other) => other.name === name);
  function finish(saved: boolean) {
    closeDialog();
    if (saved) onSaved?.();
  }
  return (
    providers && (
      <Dialog title={forKey ? `Update the key of ${name}` : `Edit ${name}`} onClose={closeDialog}>
        {provider ? (
          <ProviderEditor provider={provider} forKey={forKey} onDone={finish} />
        ) : (
          <Notice>You no longer have a provider of that name.</Notice>
        )}
      </Dialog>
    )
  );
}
