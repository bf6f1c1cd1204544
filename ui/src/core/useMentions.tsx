import { type ComponentProps, type KeyboardEvent, type ReactNode, useId, useState } from "react";
import { entryStyle } from "../controls/Menu";
import { Avatar } from "../controls/Row";
import { useData } from "./queries";
import { useWorkspace } from "./workspace";

const mostOffered = 6;

type Begun = { field: HTMLTextAreaElement; start: number; typed: string };

function begunIn(field: HTMLTextAreaElement): Begun | null {
  const found = /(?<![\w./])@([^@\n]{0,40})$/.exec(field.value.slice(0, field.selectionEnd));
  return found && { field, start: found.index, typed: (found[1] ?? "").toLowerCase() };
}

/**
 * Offers names after an @: of those who can read `place`, which is an item, a folder, or empty for the top level. It
 * gives the props for the text field, and the list that goes in the box around it.
 */
export function useMentions(
  place: string | undefined,
): [Pick<ComponentProps<"textarea">, "onKeyDown" | "onSelect" | "onInput" | "onBlur">, ReactNode] {
  const { personal, me } = useWorkspace();
  const [begun, setBegun] = useState<Begun | null>(null);
  const [dismissed, setDismissed] = useState<number>();
  const [step, setStep] = useState(0);
  const id = useId();
  const enabled = !personal && place !== undefined;
  const members = useData("member.list", {}, { enabled: enabled && !!begun }).data ?? [];
  const readers = useData("access.show", { id: place ?? "" }, { enabled: enabled && !!place && !!begun }).data?.readers;
  const fits = (name: string) => !!begun && ` ${name.toLowerCase()}`.includes(` ${begun.typed}`);
  const offered = members
    .filter(
      ({ name }) =>
        enabled && begun?.start !== dismissed && name !== me && fits(name) && (!place || readers?.includes(name)),
    )
    .slice(0, mostOffered);
  const chosen = offered.at(step % offered.length);

  function follow({ currentTarget }: { currentTarget: HTMLTextAreaElement }) {
    const now = begunIn(currentTarget);
    if (now?.typed === begun?.typed && now?.start === begun?.start) return;
    setBegun(now);
    setStep(0);
    if (!now) setDismissed(undefined);
  }

  function complete(name: string) {
    begun?.field.setSelectionRange(begun.start, begun.field.selectionEnd);
    // Unlike setting the text, this can be undone.
    document.execCommand("insertText", false, `@${name} `);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (!chosen || event.nativeEvent.isComposing) return;
    const act = {
      ArrowDown: () => setStep(step + 1),
      ArrowUp: () => setStep(step - 1),
      Enter: () => complete(chosen.name),
      Tab: () => complete(chosen.name),
      Escape: () => setDismissed(begun?.start),
    }[event.key];
    if (act) event.preventDefault();
    act?.();
  }

  const list = chosen && (
    <div
      id={id}
      role="listbox"
      aria-label="People to mention"
      className="floating absolute bottom-full left-0 mb-1.5 w-64 p-1"
    >
      {offered.map(({ name, avatar }, index) => (
        <div
          key={name}
          id={`${id}-${index}`}
          role="option"
          aria-selected={name === chosen.name}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => complete(name)}
          className={`${entryStyle} hover:bg-hover aria-selected:bg-chosen`}
        >
          <Avatar small name={name} emoji={avatar} />
          <bdi className="truncate">{name}</bdi>
        </div>
      ))}
    </div>
  );
  const spoken = chosen && { "aria-controls": id, "aria-activedescendant": `${id}-${offered.indexOf(chosen)}` };
  return [{ onKeyDown, onSelect: follow, onInput: follow, onBlur: () => setBegun(null), ...spoken }, list];
}
