import type { ReactNode } from "react";

export function Form({ onSubmit, children }: { onSubmit: () => unknown; children: ReactNode }) {
  return (
    <form
      className="grid grid-cols-1 gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        onSubmit();
      }}
    >
      {children}
    </form>
  );
}

/** The buttons that end a form or a dialog. */
export function Actions({ children }: { children: ReactNode }) {
  return <div className="flex flex-wrap items-center justify-end gap-2">{children}</div>;
}

/** Fields side by side. */
export function FieldRow({ children }: { children: ReactNode }) {
  return <div className="flex items-end gap-2">{children}</div>;
}

type SectionProps = { title: string; description?: ReactNode; action?: ReactNode; children?: ReactNode };

/** One subject on a page of settings. */
export function Section({ title, description, action, children }: SectionProps) {
  return (
    <section className="grid grid-cols-1 gap-3 not-first:border-t not-first:pt-4">
      <div className="flex items-center gap-6">
        <div className="min-w-0 flex-1">
          <h3 className="font-semibold">{title}</h3>
          {description && <p className="wrap-anywhere text-soft">{description}</p>}
        </div>
        {action}
      </div>
      {children}
    </section>
  );
}

/** An item's settings, above its text. */
export function Properties({ disabled, children }: { disabled: boolean; children: ReactNode }) {
  return (
    <fieldset disabled={disabled} className="mb-4 grid min-w-0 grid-cols-1 gap-3 rounded-xl border bg-panel p-4">
      {children}
    </fieldset>
  );
}

/** Fields in as many columns as fit. */
export function FieldGrid({ children }: { children: ReactNode }) {
  return (
    <div className="grid grid-cols-[repeat(auto-fit,minmax(min(9.5rem,100%),1fr))] gap-3 empty:hidden">{children}</div>
  );
}
