import { CloudDownload, File } from "lucide-react";
import { useState } from "react";
import type { FilePreview } from "../backend/commands";
import { Button } from "../controls/Button";
import { EmptyState } from "../controls/Notice";
import { Verbatim } from "../controls/Verbatim";
import { Warnings } from "../core/Feedback";
import { MarkedText, PassageBeyond } from "../core/MarkedText";
import type { Passage } from "../core/passage";
import { Markdown } from "../markdown/Markdown";
import { Sheets } from "./Sheets";

const label = "Start of the file";
/** The core gives the text of these as Markdown, or as rows. */
const formatted = /officedocument|opendocument|msword|ms-(word|excel|powerpoint)|epub|rtf|html|markdown/;
/** In characters. A long book or sheet takes seconds to draw whole. */
const firstPart = 20_000;

type DocumentProps = { text: string; isWorkbook: boolean; passage?: Passage; reach?: number };

function Document({ text, isWorkbook, passage, reach = 0 }: DocumentProps) {
  const [length, setLength] = useState(firstPart);
  const end = text.indexOf("\n", Math.max(length, reach));
  const shown = end < 0 ? text : text.slice(0, end);
  return (
    <>
      <PassageBeyond text={isWorkbook ? "" : shown} passage={passage} />
      <div role="group" aria-label={label} className="border-t pt-5">
        {isWorkbook ? <Sheets text={shown} /> : <Markdown text={shown} passage={passage} />}
      </div>
      {text.slice(shown.length).trim() && (
        <Button className="justify-self-center" onClick={() => setLength(shown.length * 2)}>
          Show more
        </Button>
      )}
    </>
  );
}

type PreviewProps = {
  file: FilePreview;
  title: string;
  passage?: Passage;
  /** So many characters are shown at least. */
  reach?: number;
};

function Content({ file: { here, image, text, problem }, title, passage }: PreviewProps) {
  if (image) return <img src={image} alt={title} className="mx-auto max-w-full rounded-lg border" />;
  if (text) return <Verbatim label={label} text={<MarkedText text={text} passage={passage} />} />;
  if (!here) {
    return (
      <EmptyState icon={CloudDownload} title="Not on this device yet" text="Its content arrives with a later sync." />
    );
  }
  const advice = `${problem ? "It is kept whole. " : ""}Save a copy to open it in another app.`;
  return <EmptyState icon={File} title="No preview" text={advice} />;
}

/** What a file or an attachment holds, and what could not be read of it. */
export function Preview(props: PreviewProps) {
  const { media_type, image, text, problem, has_sheets } = props.file;
  return (
    <>
      {problem && <Warnings warnings={[problem]} />}
      {text && formatted.test(media_type) ? (
        <Document text={text} isWorkbook={has_sheets} reach={props.reach} passage={props.passage} />
      ) : (
        <>
          <PassageBeyond text={image ? "" : (text ?? "")} passage={props.passage} />
          <Content {...props} />
        </>
      )}
    </>
  );
}
