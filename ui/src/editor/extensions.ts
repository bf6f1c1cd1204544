import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { markdownKeymap, markdownLanguage } from "@codemirror/lang-markdown";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import { Decoration, EditorView, keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const markdownStyle = HighlightStyle.define([
  { tag: tags.heading1, fontSize: "1.4em", fontWeight: "600" },
  { tag: tags.heading2, fontSize: "1.2em", fontWeight: "600" },
  { tag: [tags.heading, tags.strong], fontWeight: "600" },
  { tag: tags.emphasis, fontStyle: "italic" },
  { tag: tags.strikethrough, textDecoration: "line-through" },
  { tag: tags.url, color: "var(--color-accent)" },
  { tag: tags.monospace, fontFamily: "var(--font-mono)", fontSize: "0.88em" },
  { tag: [tags.processingInstruction, tags.quote, tags.contentSeparator], color: "var(--color-soft)" },
]);

const ownDirection = Decoration.line({ attributes: { dir: "auto" } });

const directionByLine = [
  EditorView.perLineTextDirection.of(true),
  EditorView.decorations.of(({ viewport, state: { doc } }) => {
    const starts = [];
    for (let line = doc.lineAt(viewport.from).number; line <= doc.lineAt(viewport.to).number; line++) {
      starts.push(ownDirection.range(doc.line(line).from));
    }
    return Decoration.set(starts);
  }),
];

/** What every view of Markdown source shares. */
export function markdownSource(label: string): Extension {
  return [
    // Normalising a file's line ends would make one keystroke change every line, and conflict with everyone.
    EditorState.lineSeparator.of("\n"),
    EditorView.clipboardInputFilter.of((text) => text.replace(/\r\n?/g, "\n")),
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
    EditorView.lineWrapping,
    directionByLine,
    history(),
    markdownLanguage,
    syntaxHighlighting(markdownStyle),
    // Mod-/ belongs to the list of shortcuts.
    keymap.of([...markdownKeymap, ...defaultKeymap.filter(({ key }) => key !== "Mod-/"), ...historyKeymap]),
  ];
}
