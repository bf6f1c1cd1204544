import { useEffect } from "react";
import { loadedWorkspace, onEvent } from "../backend/connection";
import { toast } from "../controls/toasts";
import { perform } from "../core/commands";
import { titleOf } from "../core/kinds";
import { refresh } from "../core/queries";

export function useReminderToasts(): void {
  useEffect(
    () =>
      onEvent((event) => {
        if (event.type !== "reminder") return;
        const { id, workspace } = event;
        const action = { label: "Done", run: () => perform("reminder.save", { id, done: true }, { workspace }) };
        toast({ text: `Reminder: ${titleOf(event)}`, stays: true, action });
        if (workspace === loadedWorkspace()) void refresh();
      }),
    [],
  );
}
