import { Calendar, Hash, type LucideIcon, SquareCheck, Trash2, Type } from "lucide-react";
import { useState } from "react";
import type { Column, ColumnType, SetColumn } from "../backend/commands";
import { IconButton } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { InlineField } from "../controls/Field";
import { type Action, Menu, MenuActions, MenuSeparator } from "../controls/Menu";
import { capitalised } from "../controls/wording";
import { perform, useCommand } from "../core/commands";
import { TypeDialog } from "./TypeDialog";

const icons: Record<ColumnType, LucideIcon> = { text: Type, number: Hash, date: Calendar, checkbox: SquareCheck };

export function forEachType(label: (type: string) => string, run: (type: ColumnType) => unknown): Action[] {
  return Object.entries(icons).map(([type, icon]) => ({
    label: label(type),
    icon,
    run: () => run(type as ColumnType),
  }));
}

export function ColumnHeader({ table, column, writable }: { table: string; column: Column; writable: boolean }) {
  const { name, type } = column;
  const change = (part: Partial<SetColumn>) => perform("table.set_column", { id: table, column: column.id, ...part });
  const converting = useCommand("table.set_column");
  const [refused, setRefused] = useState<ColumnType>();
  async function convert(next: ColumnType, choices?: Partial<SetColumn>) {
    const converted = await converting.run({ id: table, column: column.id, type: next, ...choices });
    setRefused(converted ? undefined : next);
  }
  async function remove() {
    const question = {
      title: `Delete the column “${name}”?`,
      text: "Its cells go with it.",
      accept: "Delete column",
      danger: true,
    };
    if (await confirm(question)) await change({ remove: true });
  }
  return (
    <div role="columnheader" className="flex w-40 shrink-0 items-center border-r pl-1">
      <Menu
        align="start"
        trigger={<IconButton label={`${capitalised(type)} column ${name}`} icon={icons[type]} disabled={!writable} />}
      >
        <MenuActions
          actions={forEachType((other) => `Make it a ${other} column`, convert).filter(
            ({ icon }) => icon !== icons[type],
          )}
        />
        <MenuSeparator />
        <MenuActions actions={[{ label: "Delete column", icon: Trash2, danger: true, run: remove }]} />
      </Menu>
      <InlineField
        label={`Name of column ${name}`}
        readOnly={!writable}
        className="h-full flex-1 px-1 font-medium -outline-offset-2"
        value={name}
        onSave={(next) => change({ name: next })}
      />
      {refused && (
        <TypeDialog
          column={column}
          type={refused}
          task={converting}
          onSubmit={(choices) => convert(refused, choices)}
          onClose={() => setRefused(undefined)}
        />
      )}
    </div>
  );
}
