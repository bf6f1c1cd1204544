import { Select } from "../controls/Field";
import { Section } from "../controls/Form";
import { Avatar, Row } from "../controls/Row";
import { perform } from "../core/commands";
import { useData } from "../core/queries";
import { setSetting, useSettings } from "../core/settings";
import { SettingSwitch } from "../core/SettingSwitch";
import { BuiltInModels } from "./BuiltInModels";
import { Indexing } from "./Indexing";
import { ProviderEmbeddings } from "./ProviderEmbeddings";

const usualSize = 7000;
const sizes = [2000, 4000, usualSize, 14_000, 28_000];

function Size() {
  const { recall_chars: saved } = useSettings();
  const size = typeof saved === "number" ? saved : usualSize;
  const offered = [...new Set([...sizes, size])].sort((a, b) => a - b);
  return (
    <div className="flex items-center gap-6">
      <div className="min-w-0 flex-1">
        <p className="font-medium">Size of recall</p>
        <p className="caption">The most that it adds to a message.</p>
      </div>
      <Select
        aria-label="Size of recall"
        value={String(size)}
        options={offered.map((chars) => [String(chars), `${chars.toLocaleString()} characters`])}
        onChange={(chars) => setSetting("recall_chars", Number(chars))}
      />
    </div>
  );
}

const answers = [
  ["null", "Ask first"],
  ["true", "Allowed"],
  ["false", "Never"],
] as const;

function Agreements() {
  const agreements = useData("memory.agreements", {}).data ?? [];
  if (agreements.length === 0) return null;
  return (
    <Section title="Hosted providers" description="They read what is recalled to them, so each needs your yes.">
      <ul aria-label="Hosted providers">
        {agreements.map(({ provider, agreed }) => (
          <Row key={provider} lead={<Avatar name={provider} />} title={provider}>
            <Select<string>
              aria-label={`Recall to ${provider}`}
              className="w-28"
              value={String(agreed)}
              options={answers}
              onChange={(answer) =>
                perform("memory.agree", { provider, agreed: answer === "null" ? null : answer === "true" })
              }
            />
          </Row>
        ))}
      </ul>
    </Section>
  );
}

export function RecallSettings() {
  return (
    <>
      <Section title="Recall">
        <SettingSwitch
          name="recall"
          unset
          label="Recall what is relevant"
          description="Adds passages of notes, files, tables and facts that everyone in the chat may read."
        />
        <SettingSwitch
          name="recall_conversations"
          label="Recall chats too"
          description="Imported ones as well. A chat held only with local models never goes to a hosted one."
        />
        <Size />
      </Section>
      <Agreements />
      <Section
        title="Find by meaning"
        description="With a small model that runs on this computer, recall and search also find what was put in other words. It is downloaded from Hugging Face only when you ask, and none of your text goes there."
      >
        <BuiltInModels />
        <Indexing />
      </Section>
      <Section
        title="A provider’s embeddings"
        description="Used while no model above is in use. The provider is sent all the text that can be recalled, and each message while you write it."
      >
        <ProviderEmbeddings />
      </Section>
    </>
  );
}
