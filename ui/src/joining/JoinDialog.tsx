import { useState } from "react";
import { Dialog } from "../controls/Dialog";
import { TextArea } from "../controls/Field";
import { useSettled } from "../controls/useSettled";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { closeDialog } from "../navigation/dialogs";
import { AcceptForm } from "./AcceptForm";

export function JoinDialog({ link: opened }: { link?: string }) {
  const [typed, setTyped] = useState(opened ?? "");
  const link = useSettled(typed.trim(), 200);
  const preview = useData("link.preview", { link }, { enabled: link !== "" });
  return (
    <Dialog title="Join a workspace" onClose={closeDialog}>
      {(!opened || preview.isError || typed !== opened) && (
        <TextArea
          label="Invitation link"
          rows={2}
          autoFocus
          placeholder="Paste the coterie:// link that you were sent"
          value={typed}
          onChange={setTyped}
        />
      )}
      <FailureNote error={preview.error} />
      {preview.data && <AcceptForm key={link} invitation={preview.data} link={link} />}
    </Dialog>
  );
}
