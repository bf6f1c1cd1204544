import { ChevronDown, ChevronUp, Search, X } from "lucide-react";
import { type KeyboardEvent, useEffect, useRef } from "react";
import { IconButton } from "../controls/Button";
import { unremembered } from "../controls/Field";
import { useStore } from "../controls/store";
import { focusComposer } from "../controls/typing";
import { useListBeside } from "../navigation/sections";
import { find, finding, stepBy, tally } from "./finding";
import { Snippet } from "./Snippet";

function close(): void {
  find(null);
  if (!focusComposer()) document.querySelector<HTMLElement>(".cm-content")?.focus();
}

export function FindBar() {
  const [now, count] = [useStore(finding), useStore(tally)];
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (!now?.asked) return;
    field.current?.focus();
    field.current?.select();
  }, [now]);
  // A hit that has taken the place of search's list gets its focus, so that Enter goes on to the next match.
  const bar = useRef<HTMLDivElement>(null);
  const replacedList = !useListBeside() && now?.excerpt;
  useEffect(() => {
    if (replacedList) bar.current?.focus();
  }, [replacedList]);

  function onKeyDown({ key, shiftKey, target, nativeEvent }: KeyboardEvent) {
    if (nativeEvent.isComposing) return;
    if (key === "Escape") close();
    if (key === "Enter" && (target === field.current || target === bar.current)) stepBy(shiftKey ? -1 : 1);
  }

  if (!now) return null;
  const { at = 0, total = 0 } = count ?? {};
  const beyond = count && at === 0 && now.excerpt;
  return (
    <div
      role="search"
      aria-label="Find"
      data-pane
      ref={bar}
      tabIndex={-1}
      onKeyDown={onKeyDown}
      className="shrink-0 border-b bg-panel pr-2.5 pl-4 outline-none"
    >
      <div className="flex h-10 items-center gap-1">
        <Search className="size-3.5 text-soft" />
        <input
          ref={field}
          aria-label="Find in this item"
          placeholder="Find in this item"
          dir="auto"
          value={now.words.join(" ")}
          onChange={(event) => find({ words: [event.target.value] })}
          className="h-full min-w-0 flex-1 px-1 outline-none"
          {...unremembered}
        />
        <span role="status" className="caption px-1 whitespace-nowrap tabular-nums">
          {at > 0 ? `${at} of ${total}` : total > 0 ? `${total} more` : count && !beyond && "No matches"}
        </span>
        <IconButton label="Previous match" icon={ChevronUp} disabled={total === 0} onClick={() => stepBy(-1)} />
        <IconButton label="Next match" icon={ChevronDown} disabled={total === 0} onClick={() => stepBy(1)} />
        <IconButton label="Stop finding" icon={X} onClick={close} />
      </div>
      {beyond && (
        <p className="caption pb-2 wrap-anywhere">
          Search found: <Snippet parts={beyond} />
        </p>
      )}
    </div>
  );
}
