import { CloudDownload, Download, File, Replace } from "lucide-react";
import { use } from "react";
import type { Item } from "../backend/commands";
import { Button } from "../controls/Button";
import { EmptyState } from "../controls/Notice";
import { Verbatim } from "../controls/Verbatim";
import { byteSize } from "../controls/wording";
import { FailureNote } from "../core/Feedback";
import { MarkedText, PassageBeyond } from "../core/MarkedText";
import { SoughtPassage } from "../core/passage";
import { useData } from "../core/queries";
import { openDialog } from "../navigation/dialogs";

export function FileView({ item, writable }: { item: Item; writable: boolean }) {
  const { id, title } = item;
  const { data: file, error } = useData("file.read", { id });
  const passage = use(SoughtPassage);
  if (!file) return <FailureNote error={error} />;
  const { media_type, size, here, image, text } = file;
  return (
    <div className="grid grid-cols-1 gap-4 pb-10">
      <div className="flex flex-wrap items-center gap-2">
        <p className="min-w-24 flex-1 truncate text-soft">
          {byteSize(size)} · {media_type}
        </p>
        {writable && (
          <Button icon={Replace} onClick={() => openDialog({ name: "file", replacing: item })}>
            Replace…
          </Button>
        )}
        <Button icon={Download} disabled={!here} onClick={() => openDialog({ name: "save file", file: { id }, title })}>
          Save a copy…
        </Button>
      </div>
      <PassageBeyond text={image ? "" : (text ?? "")} passage={passage} />
      {image ? (
        <img src={image} alt={title} className="mx-auto max-w-full rounded-lg border" />
      ) : text ? (
        <Verbatim label="Start of the file" text={<MarkedText text={text} passage={passage} />} />
      ) : here ? (
        <EmptyState icon={File} title="No preview" text="Save a copy to open it in another app." />
      ) : (
        <EmptyState icon={CloudDownload} title="Not on this device yet" text="Its content arrives with a later sync." />
      )}
    </div>
  );
}
