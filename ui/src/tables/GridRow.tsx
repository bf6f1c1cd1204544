import { Check, GitCompareArrows, Trash2 } from "lucide-react";
import { useRef } from "react";
import type { Column, JsonValue, Row, SetRow } from "../backend/commands";
import { InlineField } from "../controls/Field";
import { type Action, Menu, MenuActions } from "../controls/Menu";
import { toast } from "../controls/toasts";
import { perform } from "../core/commands";
import { cellText } from "./cells";

type GridRowProps = { table: string; columns: Column[]; row: Row; number: number; writable: boolean };

export function GridRow({ table, columns, row, number, writable }: GridRowProps) {
  // The version that typing began on, so that a change which arrives meanwhile is merged and not overwritten.
  const typedOn = useRef<string>(undefined);
  const change = (part: Partial<SetRow>) => perform("table.set_row", { id: table, row: row.id, ...part });

  async function save(column: Column, value: JsonValue) {
    const base = typedOn.current ?? row.version;
    typedOn.current = undefined;
    const saved = await change({ base, cells: { [column.id]: value } });
    // Typing in the next cell may have begun on the version that this save replaced.
    if (saved && typedOn.current === base) typedOn.current = saved.version;
    return saved;
  }
  async function remove() {
    if (await change({ remove: true }))
      toast({ text: "Deleted the row.", action: { label: "Undo", run: () => change({ remove: false }) } });
  }

  const actions: Action[] = [
    ...(row.copy_by ? [{ label: "Keep as a row of its own", icon: Check, run: () => change({}) }] : []),
    { label: "Delete row", icon: Trash2, danger: true, run: remove },
  ];
  const name = row.copy_by ? `Row ${number}, ${row.copy_by}’s copy from a conflict` : `Row ${number}`;
  const handle = (
    <button
      type="button"
      aria-label={name}
      title={name}
      disabled={!writable}
      className="caption grid size-full place-items-center tabular-nums -outline-offset-2 enabled:hover:bg-hover"
    >
      {row.copy_by ? <GitCompareArrows className="text-warn" /> : number}
    </button>
  );
  return (
    <>
      <div role="rowheader" className="w-12 shrink-0 border-r">
        <Menu align="start" trigger={handle}>
          <MenuActions actions={actions} />
        </Menu>
      </div>
      {columns.map((column, index) => {
        const label = `${column.name}, row ${number}`;
        return (
          <div key={column.id} role="cell" data-column={index} className="flex w-40 shrink-0 items-center border-r">
            {column.type === "checkbox" ? (
              <input
                type="checkbox"
                aria-label={label}
                disabled={!writable}
                checked={row.cells[index] === true}
                onChange={(event) => save(column, event.target.checked)}
                className="mx-3 size-3.5 accent-accent"
              />
            ) : (
              <InlineField
                label={label}
                readOnly={!writable}
                placeholder={column.type === "date" ? "YYYY-MM-DD" : undefined}
                className={`size-full px-3 -outline-offset-2 not-focus:placeholder:opacity-0 ${column.type === "number" ? "text-right tabular-nums" : ""}`}
                value={cellText(row.cells[index])}
                onInput={() => (typedOn.current ??= row.version)}
                onSave={(text) => save(column, text === "" ? null : text)}
              />
            )}
          </div>
        );
      })}
    </>
  );
}
