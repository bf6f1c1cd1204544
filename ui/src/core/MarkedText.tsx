import { Verbatim } from "../controls/Verbatim";
import { Found } from "./Marks";
import { type Passage, spanOf } from "./passage";

type Props = { text: string; passage: Passage | undefined };

/** Plain text, with the passage marked if it is in it. */
export function MarkedText({ text, passage }: Props) {
  const span = passage && spanOf(passage, text);
  if (!span) return <Found text={text} />;
  return (
    <>
      {text.slice(0, span.from)}
      <mark ref={passage.bringIntoView}>{text.slice(span.from, span.to)}</mark>
      {text.slice(span.to)}
    </>
  );
}

/** The passage by itself, where the text on screen lacks it: it is in an attachment, or past the end of a preview. */
export function PassageBeyond({ text, passage }: Props) {
  if (!passage || spanOf(passage, text)) return null;
  return (
    <div className="grid grid-cols-1 gap-1.5">
      <p className="caption">Recalled passage</p>
      <Verbatim label="Recalled passage" text={<mark ref={passage.bringIntoView}>{passage.text}</mark>} />
    </div>
  );
}
