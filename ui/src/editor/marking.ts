import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import type { Span } from "../core/passage";

const mark = Decoration.mark({ tagName: "mark" });

/** Scrolls to the span, and marks it until the text is next changed. */
export function markSpan(view: EditorView, { from, to }: Span): void {
  const marks = StateField.define({
    create: () => Decoration.set(mark.range(from, to)),
    update: (now, { docChanged }) => (docChanged ? Decoration.none : now),
    provide: (field) => EditorView.decorations.from(field),
  });
  const scroll = EditorView.scrollIntoView(from, { y: "start", yMargin: 64 });
  view.dispatch({ selection: { anchor: from }, effects: [StateEffect.appendConfig.of(marks), scroll] });
}
