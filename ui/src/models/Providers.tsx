import { Plus, RefreshCw, Trash2 } from "lucide-react";
import { useState } from "react";
import type { ProviderInfo } from "../backend/commands";
import { Button, IconButton } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { Section } from "../controls/Form";
import { Avatar, Badge, Row } from "../controls/Row";
import { toast } from "../controls/toasts";
import { counted } from "../controls/wording";
import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { ProviderForm } from "./ProviderForm";

function ProviderRow({ provider: { name, url, has_key, models } }: { provider: ProviderInfo }) {
  async function listModels() {
    const found = await perform("provider.models", { name });
    if (found) toast({ text: `${name} offers ${counted(found.length, "model")}.` });
  }
  async function remove() {
    const text = "Its key is erased from all your devices. Your conversations stay.";
    if (await confirm({ title: `Remove ${name}?`, text, accept: "Remove", danger: true }))
      await perform("provider.remove", { name });
  }
  return (
    <Row
      lead={<Avatar name={name} />}
      title={name}
      badge={has_key && <Badge>Key saved</Badge>}
      detail={`${counted(models.length, "model")} · ${url}`}
    >
      <IconButton label={`Refresh the models of ${name}`} icon={RefreshCw} onClick={listModels} />
      <IconButton label={`Remove ${name}`} icon={Trash2} onClick={remove} />
    </Row>
  );
}

export function Providers() {
  const { data: providers, error } = useData("provider.list", {});
  const presets = useData("provider.presets", {}).data;
  const [adding, setAdding] = useState(false);
  if (!providers || !presets) return <FailureNote error={error} />;
  const asking = adding || providers.length === 0;
  return (
    <Section
      title="Model providers"
      description="Coterie talks to them straight from this device. They are yours alone, in every workspace."
      action={
        !asking && (
          <Button icon={Plus} onClick={() => setAdding(true)}>
            Add provider
          </Button>
        )
      }
    >
      {providers.length > 0 && (
        <ul aria-label="Providers">
          {providers.map((provider) => (
            <ProviderRow key={provider.name} provider={provider} />
          ))}
        </ul>
      )}
      {asking && (
        <ProviderForm presets={presets} taken={providers.map(({ name }) => name)} onDone={() => setAdding(false)} />
      )}
    </Section>
  );
}
