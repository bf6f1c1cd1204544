import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import { type ReactNode, useId, useRef, useState } from "react";
import { IconButton } from "./Button";
import { catchFocus } from "./typing";

const widths = { narrow: "w-104", normal: "w-128", wide: "w-160", widest: "w-208", full: "w-320" };

type ModalProps = {
  /** Without it, only what is in the dialog can close it. */
  onClose?: () => void;
  width?: keyof typeof widths;
  describedBy?: string;
  role?: "alertdialog";
  children: ReactNode;
};

/** The frame of everything modal. It hangs from the top, so that it does not jump when its content grows. */
export function Modal({ onClose, width = "normal", describedBy, role, children }: ModalProps) {
  const scrim = useRef<HTMLDivElement>(null);
  // Radix returns the focus only to a trigger of its own, and ours open from menus and shortcuts.
  const [opener] = useState(() => document.activeElement);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay ref={scrim} className="fixed inset-0 z-50 bg-scrim" />
        <Radix.Content
          role={role ?? "dialog"}
          aria-describedby={describedBy}
          onInteractOutside={(event) => event.target !== scrim.current && event.preventDefault()}
          onCloseAutoFocus={(event) => {
            event.preventDefault();
            if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus();
            catchFocus();
          }}
          className={`floating fixed inset-x-0 mx-auto flex max-w-[calc(100vw-2rem)] flex-col overflow-hidden ${role ? "top-[24vh] max-h-[70vh]" : "top-[max(1rem,20vh-6rem)] max-h-[calc(100vh-2*max(1rem,20vh-6rem))]"} ${widths[width]}`}
        >
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

type DialogProps = Omit<ModalProps, "describedBy"> & { title: string; description?: ReactNode };

export function Dialog({ title, description, children, ...frame }: DialogProps) {
  const id = useId();
  return (
    <Modal describedBy={description ? id : undefined} {...frame}>
      <div className="px-5 pt-4 pr-12 pb-3">
        <Radix.Title dir="auto" className="line-clamp-2 text-base font-semibold wrap-anywhere">
          {title}
        </Radix.Title>
        {description && (
          <p id={id} className="mt-1 wrap-anywhere whitespace-pre-line text-soft">
            {description}
          </p>
        )}
      </div>
      <div className="grid min-h-0 grid-cols-1 gap-4 overflow-y-auto px-5 pt-1 pb-5">{children}</div>
      {frame.onClose && (
        <IconButton label="Close" icon={X} onClick={frame.onClose} className="absolute top-3.5 right-3.5" />
      )}
    </Modal>
  );
}
