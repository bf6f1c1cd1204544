import { MergeView } from "@codemirror/merge";
import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { useEffectEvent, useLayoutEffect, useRef } from "react";
import { markdownSource } from "./extensions";

type Side = { label: string; text: string };
type ComparisonProps = {
  left: Side;
  right: Side;
  /** Makes the left side editable. `left.text` is then only where it starts. */
  onEdit?: (text: string) => void;
};

function takeButton(): HTMLElement {
  const label = "Take this part from the right";
  return Object.assign(document.createElement("button"), { textContent: "←", title: label, ariaLabel: label });
}

/** Two texts side by side, with their differences marked. */
export default function Comparison({ left, right, onEdit }: ComparisonProps) {
  const host = useRef<HTMLDivElement>(null);
  const editable = onEdit !== undefined;
  const fixedLeft = editable ? null : left.text;
  const leftText = useEffectEvent(() => left.text);
  const edited = useEffectEvent((text: string) => onEdit?.(text));

  useLayoutEffect(() => {
    const readOnly = [EditorState.readOnly.of(true), EditorView.editable.of(false)];
    const reportEdits = EditorView.updateListener.of(
      ({ docChanged, state }) => docChanged && edited(state.doc.toString()),
    );
    // The merge view splits a string at any line end, so it is given documents that are split already.
    const side = (label: string, text: string, canEdit: boolean) => {
      const extensions = [markdownSource(label), canEdit ? reportEdits : readOnly];
      return { doc: EditorState.create({ doc: text, extensions }).doc, extensions };
    };
    const view = new MergeView({
      parent: host.current ?? undefined,
      a: side(left.label, leftText(), editable),
      b: side(right.label, right.text, false),
      gutter: false,
      revertControls: editable ? "b-to-a" : undefined,
      renderRevertControl: takeButton,
    });
    if (editable) view.a.focus();
    return () => view.destroy();
  }, [editable, fixedLeft, left.label, right.label, right.text]);

  return <div ref={host} className="min-h-0 flex-1 overflow-y-auto" />;
}
