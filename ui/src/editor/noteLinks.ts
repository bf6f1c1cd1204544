// Links between double brackets, in a note that is being edited.
import { autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { Decoration, EditorView, keymap, MatchDecorator, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { call } from "../backend/connection";
import { type FindLink, wikiParts } from "../markdown/addresses";

const written = /\[\[[^[\]\n]+\]\]/g;

function linkAt({ state }: EditorView, at: number) {
  const line = state.doc.lineAt(at);
  return [...line.text.matchAll(written)]
    .map(({ 0: text, index }) => ({
      address: wikiParts(text).address,
      from: line.from + index,
      to: line.from + index + text.length,
    }))
    .find(({ from, to }) => from <= at && at <= to);
}

const titles: CompletionSource = async (context) => {
  const begun = context.matchBefore(/\[\[[^[\]|#\n]*/);
  if (!begun) return null;
  const items = await call("item.list", { kinds: ["document", "file", "table"], archived: false }).catch(() => []);
  const closing = context.state.sliceDoc(context.pos, context.pos + 2) === "]]" ? "" : "]]";
  const linkable = new Set(
    items.filter(({ title, conflict }) => !conflict && /^[^[\]|#]+$/.test(title)).map(({ title }) => title),
  );
  return {
    from: begun.from + 2,
    options: [...linkable].map((label) => ({ label, apply: label + closing })),
    validFor: /^[^[\]|#]*$/,
  };
};

export const completingLinks = autocompletion({ override: [titles], icons: false });

/** A click follows a link, unless the cursor is in it already. Mod+Enter follows the one at the cursor. */
export function followingLinks(find: FindLink, follow: (address: string) => void): Extension {
  const decorator = new MatchDecorator({
    regexp: written,
    decoration: ([text]) =>
      Decoration.mark({ class: find(wikiParts(text).address) ? "note-link" : "note-link unwritten" }),
  });
  const drawing = ViewPlugin.define(
    (view) => ({
      marks: decorator.createDeco(view),
      update(update: ViewUpdate) {
        this.marks = decorator.updateDeco(update, this.marks);
      },
    }),
    { decorations: ({ marks }) => marks },
  );
  const clicking = EditorView.domEventHandlers({
    mousedown({ target, button, shiftKey, ctrlKey, metaKey }, view) {
      const mark = button === 0 && !shiftKey && target instanceof Element && target.closest(".note-link");
      const link = mark && linkAt(view, view.posAtDOM(mark) + 1);
      const { head } = view.state.selection.main;
      if (!link || (view.hasFocus && link.from < head && head < link.to && !ctrlKey && !metaKey)) return false;
      follow(link.address);
      return true;
    },
  });
  function run(view: EditorView) {
    const link = linkAt(view, view.state.selection.main.head);
    if (link) follow(link.address);
    return !!link;
  }
  return [drawing, clicking, keymap.of([{ key: "Mod-Enter", run }])];
}
