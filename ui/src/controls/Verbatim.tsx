import type { ReactNode } from "react";

/** Text that is shown exactly as it is. */
export function Verbatim({ label, text, className = "" }: { label: string; text: ReactNode; className?: string }) {
  return (
    <pre
      role="group"
      aria-label={label}
      tabIndex={0}
      dir="auto"
      className={`overflow-y-auto rounded-lg border bg-panel p-3 text-xs leading-5 wrap-anywhere whitespace-pre-wrap text-ink ${className}`}
    >
      {text}
    </pre>
  );
}
