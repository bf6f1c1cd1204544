import { Calendar, Hash } from "lucide-react";
import { useState } from "react";
import type { Column, ColumnType, Notation, SetColumn } from "../backend/commands";
import type { Failure } from "../backend/failure";
import { Button } from "../controls/Button";
import { Choice, type Option } from "../controls/Choice";
import { Dialog } from "../controls/Dialog";
import { Checkbox } from "../controls/Field";
import { Actions, Form } from "../controls/Form";
import { Notice } from "../controls/Notice";

const notations: Partial<Record<ColumnType, Option<Notation>[]>> = {
  number: [
    { value: "decimal_point", label: "1,234.5", description: "A point before decimals", icon: Hash },
    { value: "decimal_comma", label: "1.234,5", description: "A comma before decimals", icon: Hash },
  ],
  date: [
    { value: "day_first", label: "31/12/2027", description: "The day first", icon: Calendar },
    { value: "month_first", label: "12/31/2027", description: "The month first", icon: Calendar },
  ],
};

type TypeDialogProps = {
  column: Column;
  type: ColumnType;
  task: { pending: boolean; error: Failure | null };
  onSubmit: (choices: Pick<SetColumn, "written" | "empty_others">) => unknown;
  onClose: () => void;
};

/** What the person must decide before a column's cells can be read as another type. */
export function TypeDialog({ column, type, task: { pending, error }, onSubmit, onClose }: TypeDialogProps) {
  const [written, setWritten] = useState<Notation>();
  const [emptyOthers, setEmptyOthers] = useState(false);
  const options = notations[type];
  return (
    <Dialog
      title={`Make “${column.name}” a ${type} column`}
      description="Making it a text column again brings the original text back."
      onClose={onClose}
    >
      <Form onSubmit={() => onSubmit({ written, empty_others: emptyOthers })}>
        {error && <Notice tone="warn">{error.message}</Notice>}
        {options && (
          <div className="grid grid-cols-1 gap-1.5">
            <p className="font-medium">How it is written</p>
            <Choice label="How it is written" value={written} options={options} onChange={setWritten} />
          </div>
        )}
        <Checkbox label="Empty the cells that do not fit" checked={emptyOthers} onChange={setEmptyOthers} />
        <Actions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" tone="primary" busy={pending} disabled={!written && !emptyOthers}>
            Change type
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
