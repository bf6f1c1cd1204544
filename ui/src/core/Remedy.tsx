import type { Remedy } from "../backend/commands";
import { Button } from "../controls/Button";
import { type OpenDialog, openDialog } from "../navigation/dialogs";

function repairOf(remedy: Remedy, onSaved?: () => unknown): [label: string, dialog: OpenDialog] {
  switch (remedy.action) {
    case "update_key":
      return ["Update key", { name: "provider", provider: remedy.provider, forKey: true, onSaved }];
    case "edit_provider":
      return ["Edit provider", { name: "provider", provider: remedy.provider, forKey: false, onSaved }];
    case "choose_model":
      return ["Choose another model", { name: "model" }];
    case "locate_folder":
      return ["Locate folder…", { name: "locate" }];
    case "storage_login":
    case "allow_http":
    case "trust_certificate":
      return ["Sync settings…", { name: "settings", part: "sync" }];
  }
}

/** `retry` runs once a provider has been mended. */
export function RemedyButton({ remedy, retry }: { remedy: Remedy | null | undefined; retry?: () => unknown }) {
  if (!remedy) return null;
  const [label, dialog] = repairOf(remedy, retry);
  return <Button onClick={() => openDialog(dialog)}>{label}</Button>;
}
