import { Database, Plus, Table2 } from "lucide-react";
import { useState } from "react";
import type { ColumnType } from "../backend/commands";
import { Button } from "../controls/Button";
import { Menu, MenuActions } from "../controls/Menu";
import { EmptyState, Notice } from "../controls/Notice";
import { capitalised, counted } from "../controls/wording";
import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { openDialog } from "../navigation/dialogs";
import { forEachType } from "./ColumnHeader";
import { Grid } from "./Grid";

export function TableView({ id, writable }: { id: string; writable: boolean }) {
  const { data: table, error } = useData("table.show", { id });
  const [added, setAdded] = useState<string>();
  if (!table) return <FailureNote error={error} />;
  const { columns, rows, caption } = table;
  const copies = rows.filter(({ copy_by }) => copy_by).length;

  function addColumn(type: ColumnType) {
    let number = columns.length + 1;
    while (columns.some(({ name }) => name === `Column ${number}`)) number++;
    return perform("table.set_column", { id, type, name: `Column ${number}` });
  }

  return (
    <>
      {caption && (
        <p
          dir="auto"
          tabIndex={0}
          className="mx-4 mb-3 max-h-20 shrink-0 overflow-y-auto wrap-anywhere whitespace-pre-line text-soft"
        >
          {caption}
        </p>
      )}
      {columns.length > 0 ? (
        <Grid table={table} writable={writable} added={added} />
      ) : (
        <EmptyState icon={Table2} title="No columns yet" text={writable && "Add the first one below."} />
      )}
      {copies > 0 && (
        <Notice bar tone="warn">
          The same cell was changed twice at once, so {counted(copies, "row is a copy", "rows are copies")}. Keep or
          delete each from its mark.
        </Notice>
      )}
      <div className="flex h-11 shrink-0 items-center border-t px-2">
        {writable && columns.length > 0 && (
          <Button
            tone="quiet"
            icon={Plus}
            aria-label="Add a row"
            onClick={async () => setAdded((await perform("table.set_row", { id }))?.id)}
          >
            Row
          </Button>
        )}
        {writable && (
          <Menu
            align="start"
            trigger={
              <Button tone="quiet" icon={Plus} aria-label="Add a column">
                Column
              </Button>
            }
          >
            <MenuActions actions={forEachType(capitalised, addColumn)} />
          </Menu>
        )}
        <span className="caption ml-auto px-2 tabular-nums">{counted(rows.length, "row")}</span>
        <Button tone="quiet" icon={Database} onClick={() => openDialog({ name: "query", table: table.title })}>
          Query
        </Button>
      </div>
    </>
  );
}
