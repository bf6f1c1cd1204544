import { Download } from "lucide-react";
import type { ReactNode } from "react";
import type { FilePreview, WhichFile } from "../backend/commands";
import { Button } from "../controls/Button";
import { byteSize } from "../controls/wording";
import { openDialog } from "../navigation/dialogs";

const names = Object.entries({
  "Word document": /wordprocessingml|msword/,
  "Excel workbook": /spreadsheetml|ms-excel/,
  "PowerPoint slides": /presentationml|ms-powerpoint/,
  OpenDocument: /opendocument/,
  "EPUB book": /epub/,
  "Web page": /^text\/html|xhtml/,
  PDF: /\/pdf/,
});

type FileBarProps = { which: WhichFile; file: FilePreview; title: string; children?: ReactNode };

/** What a file is, and what can be done with it. */
export function FileBar({ which, file: { size, media_type, here }, title, children }: FileBarProps) {
  return (
    <div className="flex flex-wrap items-center gap-2">
      <p className="min-w-24 flex-1 truncate text-soft">
        {byteSize(size)} · {names.find(([, types]) => types.test(media_type))?.[0] ?? media_type}
      </p>
      {children}
      <Button icon={Download} disabled={!here} onClick={() => openDialog({ name: "save file", file: which, title })}>
        Save a copy…
      </Button>
    </div>
  );
}
