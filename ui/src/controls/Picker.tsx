import { Command } from "cmdk";
import { Search } from "lucide-react";
import { Dialog } from "radix-ui";
import { type ReactNode, useState } from "react";
import { Modal } from "./Dialog";
import { Keys } from "./keys";
import { type Action, entryStyle } from "./Menu";

type PickerProps = {
  title: string;
  placeholder: string;
  onClose: () => void;
  /** Offered when their label has every word that was typed. */
  groups: (typed: string) => Record<string, Action[]>;
  /** Further groups, which the caller has matched itself. */
  children?: (typed: string) => ReactNode;
  /** Advice under the list. */
  footnote?: ReactNode;
};

export function PickerGroup({ heading, children }: { heading: string; children: ReactNode }) {
  return <Command.Group heading={<p className="caption px-2 pt-2 pb-1">{heading}</p>}>{children}</Command.Group>;
}

export function PickerEntry({
  value,
  action: { label, icon: Icon, keys, run },
  detail,
}: {
  value: string;
  action: Action;
  detail?: ReactNode;
}) {
  return (
    <Command.Item value={value} onSelect={run} className={`${entryStyle} data-[selected=true]:bg-chosen`}>
      <Icon className="text-soft" />
      <bdi className={detail ? "max-w-1/2 shrink-0 truncate" : "truncate"}>{label}</bdi>
      {detail && <span className="caption truncate">{detail}</span>}
      {keys && <Keys keys={keys} />}
    </Command.Item>
  );
}

/** A workspace can hold thousands of a kind, and typing finds the rest. */
const mostInGroup = 100;

/** Type to narrow a list, then choose with Enter. */
export function Picker({ title, placeholder, onClose, groups, children, footnote }: PickerProps) {
  const [typed, setTyped] = useState("");
  const words = typed.toLowerCase().split(/\s+/);
  const matching = Object.entries(groups(typed.trim()))
    .map(([heading, actions]) => ({
      heading,
      actions: actions
        .filter(({ label }) => words.every((word) => label.toLowerCase().includes(word)))
        .slice(0, mostInGroup),
    }))
    .filter(({ actions }) => actions.length > 0);
  return (
    <Modal width="wide" onClose={onClose}>
      <Dialog.Title className="sr-only">{title}</Dialog.Title>
      <Command label={title} shouldFilter={false} vimBindings={false} loop>
        <div className="flex items-center gap-2.5 border-b px-3.5">
          <Search className="text-soft" />
          <Command.Input
            dir="auto"
            autoFocus
            placeholder={placeholder}
            value={typed}
            onValueChange={setTyped}
            className="h-12 flex-1 text-[15px] outline-none"
          />
        </div>
        <Command.List className="max-h-[min(26rem,65vh)] scroll-py-2 overflow-y-auto px-1.5 pb-1.5">
          <Command.Empty className="py-8 text-center text-soft">Nothing matches.</Command.Empty>
          {matching.map(({ heading, actions }) => (
            <PickerGroup key={heading} heading={heading}>
              {actions.map((action, index) => {
                const value = `${heading} ${index} ${action.label}`;
                const run = () => {
                  onClose();
                  action.run();
                };
                return <PickerEntry key={value} value={value} action={{ ...action, run }} />;
              })}
            </PickerGroup>
          ))}
          {children?.(typed.trim())}
        </Command.List>
      </Command>
      {footnote && <div className="caption grid gap-1 border-t px-3.5 py-2.5">{footnote}</div>}
    </Modal>
  );
}
