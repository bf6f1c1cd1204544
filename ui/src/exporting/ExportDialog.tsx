import { Braces, FileText, Table2 } from "lucide-react";
import { useState } from "react";
import type { ExportFormat, ItemSummary } from "../backend/commands";
import { Button } from "../controls/Button";
import { Choice } from "../controls/Choice";
import { Dialog } from "../controls/Dialog";
import { Actions, Form } from "../controls/Form";
import { toast } from "../controls/toasts";
import { counted } from "../controls/wording";
import { useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { titleOf } from "../core/kinds";
import { DestinationField } from "../core/PathField";
import { useWorkspace } from "../core/workspace";
import { closeDialog } from "../navigation/dialogs";

const csv = { value: "csv", label: "CSV", icon: Table2, description: "For a spreadsheet" } as const;
const general = [
  { value: "markdown", label: "Markdown", icon: FileText, description: "To read anywhere" },
  { value: "json", label: "JSON", icon: Braces, description: "Imports back without loss" },
] as const;

/** Without an item, the whole workspace. */
export function ExportDialog({ item }: { item?: ItemSummary }) {
  const workspace = useWorkspace();
  const isTable = item?.kind === "table";
  const [format, setFormat] = useState<ExportFormat>(isTable ? "csv" : "markdown");
  const [path, setPath] = useState("");
  const task = useCommand("export");
  const name = item ? titleOf(item) : workspace.name;
  const toFolder = format === "markdown" && (!item || item.kind === "folder");

  async function submit() {
    const report = await task.run({ id: item?.id, format, path: path.trim() });
    if (!report) return;
    closeDialog();
    toast({ text: `Exported ${counted(report.items, "item")} to ${report.path}.` });
  }

  return (
    <Dialog
      title={`Export “${name}”`}
      description="An export is not encrypted. It never holds your API keys."
      onClose={() => task.pending || closeDialog()}
    >
      <Form onSubmit={submit}>
        <Choice<ExportFormat>
          label="Format"
          value={format}
          onChange={setFormat}
          options={isTable ? [csv, ...general] : [...general]}
        />
        <DestinationField
          label={toFolder ? "New folder" : "Save as"}
          suggested={toFolder ? name : `${name}.${format === "markdown" ? "md" : format}`}
          value={path}
          onChange={setPath}
        />
        <TaskFeedback task={task} waiting="Exporting…" />
        <Actions>
          <Button type="submit" tone="primary" disabled={task.pending}>
            Export
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
