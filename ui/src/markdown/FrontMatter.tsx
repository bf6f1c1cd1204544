import { Fragment, use } from "react";
import { Found } from "../core/Marks";
import { NoteLinks, wikiParts } from "./addresses";
import { Link } from "./links";

const block = /^---\n(?:#.*\n)*[^\s#:][^\n:]*:(?: .*)?\n(?:.*\n)*?---(?:\n|$)/;
const property = /^([^\s#:-][^\n:]*):(?=\s)/m;

/** The YAML at the head of a note, with its lines of dashes. Empty if there is none. */
export function frontMatterOf(text: string): string {
  const found = block.exec(text)?.[0] ?? "";
  const isYaml = (line: string) => /^([\s#-]|$)/.test(line) || property.test(`${line}\n`);
  return found.split("\n").every(isYaml) ? found : "";
}

/** A list goes on one line. Anything deeper stays as it is written. */
function tidied(written: string): string {
  const lines = written.trim().split(/\n\s*/);
  const unquoted = (text: string) => text.replace(/^(["'])(.*)\1$/, "$2");
  if (lines.every((line) => line.startsWith("- "))) return lines.map((line) => unquoted(line.slice(2))).join(", ");
  return unquoted(lines.join("\n").replace(/^[|>][+-]?\n|^\[(?!\[)(.*)\]$/, "$1"));
}

function Value({ text }: { text: string }) {
  const find = use(NoteLinks);
  return text.split(/(\[\[[^[\]]+\]\])/).map((part, index) => {
    const { address, label } = wikiParts(part);
    if (index % 2 === 0 || !find(address)) return <Found key={index} text={part} />;
    return (
      <Link key={index} href={address}>
        {label ?? address}
      </Link>
    );
  });
}

export function FrontMatter({ yaml }: { yaml: string }) {
  const [, ...parts] = yaml.replace(/---\n?$/, "").split(property);
  return (
    <dl className="mb-5 grid grid-cols-[fit-content(35%)_1fr] gap-x-6 gap-y-1 rounded-lg border bg-panel px-3 py-2 text-sm">
      {parts.map((part, index) => (
        <Fragment key={index}>
          {index % 2 === 0 ? (
            <dt className="text-soft">{part}</dt>
          ) : (
            <dd className="whitespace-pre-line">
              <Value text={tidied(part)} />
            </dd>
          )}
        </Fragment>
      ))}
    </dl>
  );
}
