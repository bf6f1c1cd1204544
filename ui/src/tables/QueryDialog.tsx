import { useState } from "react";
import type { QueryResult } from "../backend/commands";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { TextArea } from "../controls/Field";
import { Actions, Form } from "../controls/Form";
import { Keys, pressed } from "../controls/keys";
import { counted } from "../controls/wording";
import { useCommand } from "../core/commands";
import { FailureNote, Warnings } from "../core/Feedback";
import { closeDialog } from "../navigation/dialogs";
import { cellText } from "./cells";

const mostShown = 500;

function Results({ result: { columns, rows } }: { result: QueryResult }) {
  return (
    <div>
      <div role="group" aria-label="Results" tabIndex={0} className="max-h-[32vh] overflow-auto rounded-lg border">
        <table className="w-full whitespace-nowrap [&_:is(td,th)]:max-w-72 [&_:is(td,th)]:truncate [&_:is(td,th)]:px-3 [&_:is(td,th)]:py-1.5">
          <thead className="sticky top-0 bg-panel">
            <tr>
              {columns.map((name, index) => (
                <th key={index} className="text-start font-medium">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, mostShown).map((cells, index) => (
              <tr key={index} className="border-t">
                {cells.map((cell, column) => (
                  <td key={column}>
                    <bdi>{cellText(cell)}</bdi>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="caption mt-1.5">
        {rows.length > mostShown && `The first ${mostShown} of `}
        {counted(rows.length, "row")}
      </p>
    </div>
  );
}

export function QueryDialog({ table }: { table?: string }) {
  const [sql, setSql] = useState(table ? `SELECT * FROM "${table.replaceAll('"', '""')}"` : "");
  const query = useCommand("table.query", { quiet: true });
  return (
    <Dialog
      width="widest"
      title="Query the tables"
      description="One SQLite SELECT over the tables that you may read, each named by its title."
      onClose={closeDialog}
    >
      <Form onSubmit={() => query.run({ sql })}>
        <TextArea
          label="SQL"
          required
          autoFocus
          dir="ltr"
          style={{ fontFamily: "var(--font-mono)" }}
          value={sql}
          onChange={setSql}
          onKeyDown={(event) => pressed(event.nativeEvent, "Mod+Enter") && query.run({ sql })}
        />
        <Actions>
          <Keys keys="Mod+Enter" />
          <Button type="submit" tone="primary" busy={query.pending}>
            Run
          </Button>
        </Actions>
      </Form>
      <FailureNote error={query.error} />
      <Warnings warnings={query.result?.warnings} />
      {query.result && <Results result={query.result} />}
    </Dialog>
  );
}
