import { X } from "lucide-react";
import { useId, useState } from "react";
import type { Item } from "../backend/commands";
import { unremembered } from "../controls/Field";
import { isPlainEnter } from "../controls/keys";
import { perform } from "../core/commands";
import { useData } from "../core/queries";

export function Tags({
  item: { id, version, tags },
  writable,
  autoFocus,
}: {
  item: Item;
  writable: boolean;
  autoFocus?: boolean;
}) {
  const [typed, setTyped] = useState("");
  const known = useData("item.tags", {}).data ?? [];
  const suggestions = useId();
  // Against the version on screen, so that a tag added elsewhere meanwhile is not taken for one removed here.
  const save = (next: string[]) => perform("item.edit", { id, base: version, tags: next });

  async function add() {
    const tag = typed.trim().replace(/^#/, "");
    setTyped("");
    if (tag && !tags.includes(tag) && !(await save([...tags, tag]))) setTyped(tag);
  }

  return (
    <>
      {tags.map((tag) => (
        <span
          key={tag}
          className="flex max-w-48 items-center gap-1 rounded-full bg-tint px-2 py-0.5 font-medium text-accent"
        >
          <bdi className="truncate">{tag}</bdi>
          {writable && (
            <button
              type="button"
              aria-label={`Remove tag ${tag}`}
              className="rounded-full"
              onClick={() => save(tags.filter((other) => other !== tag))}
            >
              <X className="size-3" />
            </button>
          )}
        </span>
      ))}
      {writable && (
        <>
          <input
            aria-label="Add a tag"
            placeholder="Add a tag"
            autoFocus={autoFocus}
            dir="auto"
            list={suggestions}
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
            onKeyDown={(event) => isPlainEnter(event) && add()}
            onBlur={add}
            className="h-6 w-24 rounded px-1 text-ink"
            {...unremembered}
          />
          <datalist id={suggestions}>
            {known
              .filter((tag) => !tags.includes(tag))
              .map((tag) => (
                <option key={tag} value={tag} />
              ))}
          </datalist>
        </>
      )}
    </>
  );
}
