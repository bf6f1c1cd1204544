import { type ComponentProps, useLayoutEffect, useRef } from "react";
import { unremembered } from "./Field";
import { isPlainEnter } from "./keys";

export const writingBoxStyle =
  "relative rounded-2xl border border-edge bg-raised p-2 shadow-xs focus-within:border-accent";

type GrowingTextProps = Omit<ComponentProps<"textarea">, "onChange"> & {
  label: string;
  value: string;
  onChange: (text: string) => void;
  onEnter: () => unknown;
  onEscape?: () => unknown;
};

/** Text that is as tall as it is long. Shift+Enter starts a new line. */
export function GrowingText({ label, value, onChange, onEnter, onEscape, onKeyDown, ...rest }: GrowingTextProps) {
  const box = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    box.current?.style.removeProperty("height");
    if (value) box.current?.style.setProperty("height", `${box.current.scrollHeight}px`);
  }, [value]);
  return (
    <textarea
      ref={box}
      aria-label={label}
      dir="auto"
      rows={1}
      value={value}
      onChange={(event) => onChange(event.target.value)}
      onKeyDown={(event) => {
        onKeyDown?.(event);
        if (event.defaultPrevented) return;
        if (event.key === "Escape" && !event.nativeEvent.isComposing) onEscape?.();
        if (!isPlainEnter(event)) return;
        event.preventDefault();
        onEnter();
      }}
      className="block max-h-[35vh] w-full min-w-0 resize-none px-1.5 py-1 text-[15px] leading-6 outline-none"
      {...unremembered}
      {...rest}
    />
  );
}
