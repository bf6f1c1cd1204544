import { KeyRound } from "lucide-react";
import { useData } from "../core/queries";
import { setSetting, useSettings } from "../core/settings";
import { openDialog } from "../navigation/dialogs";

export function notePhraseWritten(): Promise<unknown> {
  return setSetting("phrase_written_down", true);
}

/** It stays until the person says that they have written the phrase down. A `compact` one is only its icon. */
export function PhraseBanner({ compact }: { compact: boolean }) {
  // The phrase of an account that has been replaced is no way back in.
  const replaced = useData("account.status", {}).data?.replaced;
  if (useSettings().phrase_written_down === true || replaced) return null;
  return (
    <button
      type="button"
      title="It is the only way back in if you forget your passphrase or lose this device."
      onClick={() => openDialog({ name: "recovery" })}
      className="mb-1 flex w-full items-center gap-2.5 rounded-lg bg-warn-tint px-2 py-1.5 text-start text-xs font-medium text-warn hover:brightness-95"
    >
      <KeyRound />
      <span className={compact ? "sr-only" : ""}>Save your recovery phrase</span>
    </button>
  );
}
