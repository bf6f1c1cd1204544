import { Check, type LucideIcon } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import { createContext, type ReactElement, type ReactNode, useContext, useRef, useState } from "react";
import type { Options } from "./Field";
import { Keys } from "./keys";

/** Something a person can do, offered alike in menus, the command palette and by its keys. */
export type Action = { label: string; icon: LucideIcon; run: () => unknown; keys?: string; danger?: boolean };

export const entryStyle = "flex min-h-8 cursor-default items-center gap-2.5 rounded-md px-2 outline-none select-none";

const menuEntryStyle = `${entryStyle} data-highlighted:bg-chosen`;

const Choose = createContext<(run: () => unknown) => void>(() => undefined);

type Side = { align?: "start" | "end"; children: ReactNode };

/** The choice runs once the menu has given the focus back, or it would take it from the dialog or editor that opens. */
function Entries({
  align = "end",
  side,
  onClosed,
  children,
}: Side & { side?: "right"; onClosed?: (event: Event) => void }) {
  const chosen = useRef<(() => unknown) | null>(null);
  const runChosen = (event: Event) => {
    const run = chosen.current;
    chosen.current = null;
    onClosed?.(event);
    if (run) queueMicrotask(() => void run());
  };
  return (
    <DropdownMenu.Portal>
      <DropdownMenu.Content
        align={align}
        side={side}
        sideOffset={4}
        collisionPadding={8}
        onCloseAutoFocus={runChosen}
        className="floating max-h-(--radix-dropdown-menu-content-available-height) max-w-80 min-w-56 overflow-y-auto p-1"
      >
        <Choose value={(run) => (chosen.current = run)}>{children}</Choose>
      </DropdownMenu.Content>
    </DropdownMenu.Portal>
  );
}

export function Menu({ trigger, ...entries }: Side & { trigger: ReactElement }) {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <Entries {...entries} />
    </DropdownMenu.Root>
  );
}

export type Point = { x: number; y: number };

type PointMenuProps = { label: string; at: Point; onClose: () => void; children: ReactNode };

/** A menu that opens where the person clicked. */
export function PointMenu({ label, at, onClose, children }: PointMenuProps) {
  const [opener] = useState(() => document.activeElement);
  function giveFocusBack(event: Event) {
    event.preventDefault();
    if (opener instanceof HTMLElement && document.activeElement === document.body)
      opener.focus({ preventScroll: true });
  }
  return (
    <DropdownMenu.Root open modal={false} onOpenChange={onClose}>
      <DropdownMenu.Trigger
        aria-label={label}
        tabIndex={-1}
        className="fixed size-0"
        style={{ left: at.x, top: at.y }}
      />
      <Entries align="start" side="right" onClosed={giveFocusBack}>
        {children}
      </Entries>
    </DropdownMenu.Root>
  );
}

export function MenuEntry({ run, children }: { run: () => unknown; children: ReactNode }) {
  const choose = useContext(Choose);
  return (
    <DropdownMenu.Item onSelect={() => choose(run)} className={menuEntryStyle}>
      {children}
    </DropdownMenu.Item>
  );
}

export function MenuActions({ actions }: { actions: Action[] }) {
  return actions.map(({ label, icon: Icon, run, danger, keys }) => (
    <MenuEntry key={label} run={run}>
      <Icon className={danger ? "text-danger" : "text-soft"} />
      <span className={`truncate ${danger ? "text-danger" : ""}`}>{label}</span>
      {keys && <Keys keys={keys} />}
    </MenuEntry>
  ));
}

export function MenuHeading({ children }: { children: ReactNode }) {
  return <DropdownMenu.Label className="caption px-2 pt-1.5 pb-1">{children}</DropdownMenu.Label>;
}

function Ticked({ label }: { label: string }) {
  return (
    <>
      <bdi className="flex-1 truncate">{label}</bdi>
      <DropdownMenu.ItemIndicator>
        <Check className="text-accent" />
      </DropdownMenu.ItemIndicator>
    </>
  );
}

type MenuChoiceProps<T extends string> = { value: T; options: Options<T>; onChange: (value: T) => unknown };

/** One of several. */
export function MenuChoice<T extends string>({ value, options, onChange }: MenuChoiceProps<T>) {
  return (
    <DropdownMenu.RadioGroup value={value} onValueChange={(chosen) => onChange(chosen as T)}>
      {options.map(([option, label]) => (
        <DropdownMenu.RadioItem key={option} value={option} className={menuEntryStyle}>
          <Ticked label={label} />
        </DropdownMenu.RadioItem>
      ))}
    </DropdownMenu.RadioGroup>
  );
}

type MenuCheckProps = { label: string; checked: boolean; onChange: (checked: boolean) => unknown };

/** The menu stays open, so that several can be ticked. */
export function MenuCheck({ label, checked, onChange }: MenuCheckProps) {
  return (
    <DropdownMenu.CheckboxItem
      checked={checked}
      onCheckedChange={onChange}
      onSelect={(event) => event.preventDefault()}
      className={menuEntryStyle}
    >
      <Ticked label={label} />
    </DropdownMenu.CheckboxItem>
  );
}

export function MenuSeparator() {
  return <DropdownMenu.Separator className="-mx-1 my-1 border-t" />;
}
