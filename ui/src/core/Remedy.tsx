import type { Remedy } from "../backend/commands";
import { Button } from "../controls/Button";
import { type OpenDialog, openDialog } from "../navigation/dialogs";

type Context = { workspace?: string; onSaved?: () => unknown };

/** Any command may meet these, and no form but a login's own can mend them. */
export function concernsServer(remedy: Remedy | null | undefined): remedy is Remedy {
  return !!remedy && ["storage_login", "allow_http", "trust_certificate"].includes(remedy.action);
}

function repairOf(remedy: Remedy, { workspace, onSaved }: Context): [label: string, dialog: OpenDialog] {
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
      return ["Sign in…", { name: "server sign-in", workspace }];
    case "trust_certificate":
      return ["Check certificate…", { name: "server sign-in", workspace, fingerprint: remedy.fingerprint }];
  }
}

export function remedyAction(remedy: Remedy, context: Context = {}) {
  const [label, dialog] = repairOf(remedy, context);
  return { label, run: () => openDialog(dialog) };
}

/** `retry` runs once a provider has been mended. */
export function RemedyButton({ remedy, retry }: { remedy: Remedy | null | undefined; retry?: () => unknown }) {
  if (!remedy) return null;
  const { label, run } = remedyAction(remedy, { onSaved: retry });
  return <Button onClick={run}>{label}</Button>;
}
