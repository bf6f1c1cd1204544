import type { KeyboardEvent as ReactKeyboardEvent } from "react";

const onMac = navigator.userAgent.includes("Mac");

/** `keys` is like "Mod+Shift+F", where Mod is Command on a Mac and Control elsewhere. */
export function pressed(event: KeyboardEvent, keys: string): boolean {
  const parts = keys.split("+");
  return (
    // The plus sign shares its key with the equals sign, or has one of its own.
    (event.key === "+" ? "=" : event.key.toLowerCase()) === parts.at(-1)?.toLowerCase() &&
    (onMac ? event.metaKey : event.ctrlKey) === parts.includes("Mod") &&
    // Many layouts need Shift to type punctuation at all.
    (event.shiftKey === parts.includes("Shift") || !/\w$/.test(keys)) &&
    !event.altKey
  );
}

/** False for the Enter that confirms an input method's word, which WebKit marks only by its key code. */
export function isPlainEnter({ key, shiftKey, nativeEvent }: ReactKeyboardEvent): boolean {
  return key === "Enter" && !shiftKey && !nativeEvent.isComposing && nativeEvent.keyCode !== 229;
}

/** Only the list of shortcuts has them `spoken`: elsewhere they would be part of a control's name. */
export function Keys({ keys, spoken }: { keys: string; spoken?: boolean }) {
  return (
    <span aria-hidden={!spoken} className="ml-auto flex shrink-0 gap-0.5">
      {keys.split("+").map((key) => (
        <kbd
          key={key}
          className="min-w-4.5 rounded border px-1 text-center font-sans text-[11px] leading-4 font-normal text-soft"
        >
          {key === "Mod" ? (onMac ? "⌘" : "Ctrl") : key}
        </kbd>
      ))}
    </span>
  );
}
