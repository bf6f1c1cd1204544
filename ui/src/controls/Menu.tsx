import type { LucideIcon } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import { createContext, type ReactElement, type ReactNode, useContext, useRef } from "react";

/** Something a person can do, offered alike in menus, the command palette and by its keys. */
export type Action = { label: string; icon: LucideIcon; run: () => unknown; keys?: string; danger?: boolean };

export const entryStyle = "flex min-h-8 cursor-default items-center gap-2.5 rounded-md px-2 outline-none select-none";

const Choose = createContext<(run: () => unknown) => void>(() => undefined);

type MenuProps = { trigger: ReactElement; align?: "start" | "end"; children: ReactNode };

export function Menu({ trigger, align = "end", children }: MenuProps) {
  // The choice runs once the menu has given the focus back, or it would take it from the dialog or editor that opens.
  const chosen = useRef<(() => unknown) | null>(null);
  const runChosen = () => {
    const run = chosen.current;
    chosen.current = null;
    if (run) queueMicrotask(() => void run());
  };
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          align={align}
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={runChosen}
          className="floating max-h-(--radix-dropdown-menu-content-available-height) max-w-80 min-w-56 overflow-y-auto p-1"
        >
          <Choose value={(run) => (chosen.current = run)}>{children}</Choose>
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

export function MenuEntry({ run, children }: { run: () => unknown; children: ReactNode }) {
  const choose = useContext(Choose);
  return (
    <DropdownMenu.Item onSelect={() => choose(run)} className={`${entryStyle} data-highlighted:bg-chosen`}>
      {children}
    </DropdownMenu.Item>
  );
}

export function MenuActions({ actions }: { actions: Action[] }) {
  return actions.map(({ label, icon: Icon, run, danger }) => (
    <MenuEntry key={label} run={run}>
      <Icon className={danger ? "text-danger" : "text-soft"} />
      <span className={`truncate ${danger ? "text-danger" : ""}`}>{label}</span>
    </MenuEntry>
  ));
}

export function MenuSeparator() {
  return <DropdownMenu.Separator className="-mx-1 my-1 border-t" />;
}
