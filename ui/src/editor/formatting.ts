import { indentWithTab } from "@codemirror/commands";
import { EditorSelection } from "@codemirror/state";
import { type Command, keymap } from "@codemirror/view";

/** Puts `marks` around the selection or the word at the cursor, or takes them off. */
function toggle(marks: string): Command {
  return (view) => {
    const { state } = view;
    const size = marks.length;
    const change = state.changeByRange((range) => {
      const { from, to } = (range.empty && state.wordAt(range.head)) || range;
      const text = state.sliceDoc(from, to);
      // Markdown takes no marks that have a space on their inner side.
      const start = text.trim() ? to - text.trimStart().length : from;
      const end = text.trim() ? from + text.trimEnd().length : to;
      const stars = (side: string | undefined) => side?.length ?? 0;
      const around = Math.min(
        stars(/\**$/.exec(state.sliceDoc(Math.max(0, start - 3), start))?.[0]),
        stars(/^\**/.exec(state.sliceDoc(end, end + 3))?.[0]),
      );
      const isOn = around === size || around === 3;
      const changes = isOn
        ? [
            { from: start - size, to: start },
            { from: end, to: end + size },
          ]
        : [
            { from: start, insert: marks },
            { from: end, insert: marks },
          ];
      const shift = isOn ? -size : size;
      return {
        changes,
        range: range.empty
          ? EditorSelection.cursor(range.head + shift)
          : EditorSelection.range(start + shift, end + shift),
      };
    });
    view.dispatch(state.update(change, { scrollIntoView: true, userEvent: "input" }));
    return true;
  };
}

/** Escape and then Tab leaves the editor. */
export const formatting = keymap.of([
  { key: "Mod-b", run: toggle("**") },
  { key: "Mod-i", run: toggle("*") },
  indentWithTab,
]);
