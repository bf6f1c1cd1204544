import { Pencil, Plus, RefreshCw, Trash2 } from "lucide-react";
import { useState } from "react";
import type { ProviderInfo } from "../backend/commands";
import { Button, IconButton } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { Section } from "../controls/Form";
import { Avatar, Badge, Row } from "../controls/Row";
import { counted } from "../controls/wording";
import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { RecallOffer } from "../recall/RecallOffer";
import { adviceWithoutModels, listModels } from "./listing";
import { ProviderEditor } from "./ProviderEditor";
import { ProviderForm } from "./ProviderForm";

function ProviderRow({ provider, onEdit }: { provider: ProviderInfo; onEdit: () => void }) {
  const { name, url, has_key, headers, models } = provider;
  const facts = [counted(models.length, "model"), url, ...headers].join(" · ");
  async function remove() {
    const text = "Its key is erased from all your devices. Your chats stay.";
    if (await confirm({ title: `Remove ${name}?`, text, accept: "Remove", danger: true }))
      await perform("provider.remove", { name });
  }
  return (
    <Row
      lead={<Avatar name={name} />}
      title={name}
      badge={has_key && <Badge>Key saved</Badge>}
      detail={
        <>
          {facts}
          {models.length === 0 && <span className="block">{adviceWithoutModels(provider)}</span>}
        </>
      }
    >
      <IconButton label={`Edit ${name}`} icon={Pencil} onClick={onEdit} />
      <IconButton label={`Refresh the models of ${name}`} icon={RefreshCw} onClick={() => listModels(name)} />
      <IconButton label={`Remove ${name}`} icon={Trash2} onClick={remove} />
    </Row>
  );
}

export function Providers() {
  const { data: providers, error } = useData("provider.list", {});
  const presets = useData("provider.presets", {}).data;
  const [adding, setAdding] = useState(false);
  const [edited, setEdited] = useState<ProviderInfo>();
  const [hadNone, setHadNone] = useState(false);
  if (providers?.length === 0 && !hadNone) setHadNone(true);
  if (!providers || !presets) return <FailureNote error={error} />;
  if (edited)
    return (
      <Section title={`Edit ${edited.name}`}>
        <ProviderEditor provider={edited} onDone={() => setEdited(undefined)} />
      </Section>
    );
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
            <ProviderRow key={provider.name} provider={provider} onEdit={() => setEdited(provider)} />
          ))}
        </ul>
      )}
      {hadNone && providers.length > 0 && <RecallOffer after="provider" />}
      {asking && (
        <ProviderForm presets={presets} taken={providers.map(({ name }) => name)} onDone={() => setAdding(false)} />
      )}
    </Section>
  );
}
