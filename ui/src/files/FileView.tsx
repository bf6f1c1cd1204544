import { Replace, Table2 } from "lucide-react";
import { use } from "react";
import type { Item } from "../backend/commands";
import { Button } from "../controls/Button";
import { useStore } from "../controls/store";
import { toast } from "../controls/toasts";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { finding, useNthIn } from "../core/finding";
import { Marks } from "../core/Marks";
import { SoughtPassage } from "../core/passage";
import { useData } from "../core/queries";
import { openDialog } from "../navigation/dialogs";
import { showNew } from "../navigation/route";
import { FileBar } from "./FileBar";
import { Preview } from "./Preview";

export function FileView({ item, writable }: { item: Item; writable: boolean }) {
  const { id, title } = item;
  const { data: file, error } = useData("file.read", { id });
  const passage = use(SoughtPassage);
  const making = useCommand("table.from_file");
  const [nth, pattern] = [useNthIn(file?.text ?? ""), useStore(finding)?.pattern];
  const reach = pattern && nth !== undefined ? [...(file?.text ?? "").matchAll(pattern)][nth]?.index : undefined;
  if (!file) return <FailureNote error={error} />;

  async function makeTables() {
    const { tables = [] } = (await making.run({ id })) ?? {};
    if (tables.length > 1) toast({ text: `Made ${tables.length} tables, one of each sheet.` });
    if (tables[0]) showNew("table", { id: tables[0].id });
  }

  return (
    <div className="grid grid-cols-1 gap-4 pb-10">
      <FileBar which={{ id }} file={file} title={title}>
        {writable && file.has_sheets && (
          <Button icon={Table2} disabled={!file.here} busy={making.pending} onClick={makeTables}>
            Make a table
          </Button>
        )}
        {writable && (
          <Button icon={Replace} onClick={() => openDialog({ name: "file", replacing: item })}>
            Replace…
          </Button>
        )}
      </FileBar>
      <FailureNote error={making.error} />
      <Marks nth={nth}>
        <Preview file={file} title={title} passage={passage} reach={reach} />
      </Marks>
    </div>
  );
}
