import { CircleAlert, X } from "lucide-react";
import { Button, IconButton } from "./Button";
import { Store, useStore } from "./store";

type Toast = {
  text: string;
  /** A toast takes the place of one with the same text, unless they are about different things. */
  about?: string;
  problem?: boolean;
  stays?: boolean;
  action?: { label: string; run: () => unknown };
};

const toasts = new Store<Array<Toast & { id: number }>>([]);
let shown = 0;

function dismiss(id: number): void {
  toasts.set(toasts.get().filter((toast) => toast.id !== id));
}

/** It leaves by itself, unless it `stays` or tells of a problem. */
export function toast(content: Toast): void {
  const id = ++shown;
  toasts.set([
    ...toasts.get().filter(({ text, about }) => text !== content.text || about !== content.about),
    { ...content, id },
  ]);
  if (!content.problem && !content.stays) setTimeout(() => dismiss(id), content.action ? 10_000 : 4000);
}

export function withdrawToast(text: string): void {
  toasts.set(toasts.get().filter((toast) => toast.text !== text));
}

export function clearToasts(): void {
  toasts.set([]);
}

export function Toasts() {
  return (
    <div
      role="region"
      aria-label="Notifications"
      aria-live="polite"
      className="pointer-events-none fixed top-24 right-4 z-60 [body:has([role=dialog])_&]:top-auto [body:has([role=dialog])_&]:bottom-4 flex flex-col items-end gap-2"
    >
      {useStore(toasts).map(({ id, text, problem, action }) => (
        <div key={id} className="floating pointer-events-auto flex max-w-sm items-center gap-2 py-1.5 pr-1.5 pl-3.5">
          {problem && <CircleAlert className="text-warn" />}
          <p dir="auto" className="py-1 wrap-anywhere">
            {text}
          </p>
          {action && (
            <Button
              onClick={() => {
                dismiss(id);
                action.run();
              }}
            >
              {action.label}
            </Button>
          )}
          <IconButton label="Dismiss" icon={X} onClick={() => dismiss(id)} />
        </div>
      ))}
    </div>
  );
}
