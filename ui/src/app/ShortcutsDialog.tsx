import { Dialog } from "../controls/Dialog";
import { Keys } from "../controls/keys";
import { closeDialog } from "../navigation/dialogs";
import { useKeyedActions } from "./actions";

const inPlace = [
  { label: "Go to the next pane", keys: "Tab" },
  { label: "Move within a pane", keys: "↑+↓+←+→" },
  { label: "Select several in a list", keys: "Shift+↑+↓" },
  { label: "Rename", keys: "F2" },
  { label: "Move to the trash", keys: "Delete" },
  { label: "Bold or italic, in a note", keys: "Mod+B+I" },
  { label: "Follow a link in a note", keys: "Mod+Enter" },
  { label: "Leave a note’s text", keys: "Esc+Tab" },
  { label: "Send a message", keys: "Enter" },
  { label: "New line in a message", keys: "Shift+Enter" },
  { label: "Stop a reply", keys: "Esc" },
  { label: "Run a query", keys: "Mod+Enter" },
  { label: "Undo typing", keys: "Mod+Z" },
  { label: "Close a dialog", keys: "Esc" },
];

export function ShortcutsDialog() {
  return (
    <Dialog width="wide" title="Keyboard shortcuts" onClose={closeDialog}>
      <ul className="columns-2 gap-10">
        {[...useKeyedActions(), ...inPlace].map(({ label, keys = "" }) => (
          <li key={label} className="flex h-8 break-inside-avoid items-center gap-3">
            <span className="truncate">{label}</span>
            <Keys spoken keys={keys} />
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
