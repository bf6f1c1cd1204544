import { type Extension, StateEffect, StateField, type Text } from "@codemirror/state";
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

function spansOf(doc: Text, pattern: RegExp): Span[] {
  return [...doc.toString().matchAll(pattern)].map(({ 0: words, index }) => ({
    from: index,
    to: index + words.length,
  }));
}

const found = Decoration.mark({ tagName: "mark", attributes: { "data-found": "" } });
const current = Decoration.mark({ tagName: "mark", attributes: { "data-found": "", "aria-current": "true" } });

export function markingFound(pattern: RegExp, nth: number | undefined): Extension {
  return EditorView.decorations.compute(["doc"], ({ doc }) =>
    Decoration.set(
      spansOf(doc, pattern).map(({ from, to }, index) => (index === nth ? current : found).range(from, to)),
    ),
  );
}

export function centreMatch(view: EditorView, pattern: RegExp, nth: number): void {
  const anchor = spansOf(view.state.doc, pattern)[nth]?.from;
  if (anchor !== undefined)
    view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
}
