import type { WhichFile } from "../backend/commands";
import { Dialog } from "../controls/Dialog";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { closeDialog } from "../navigation/dialogs";
import { FileBar } from "./FileBar";
import { Preview } from "./Preview";

export function AttachmentDialog({ file, title }: { file: WhichFile; title: string }) {
  const { data, error } = useData("file.read", file);
  return (
    <Dialog width="widest" title={title} onClose={closeDialog}>
      <FailureNote error={error} />
      {data && (
        <div className="grid grid-cols-1 gap-4">
          <FileBar which={file} file={data} title={title} />
          <Preview file={data} title={title} />
        </div>
      )}
    </Dialog>
  );
}
