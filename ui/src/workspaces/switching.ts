import type { Args, Command } from "../backend/backend";
import { call } from "../backend/connection";
import { Failure } from "../backend/failure";
import { confirm } from "../controls/confirm";
import { Store } from "../controls/store";
import { clearToasts, toast } from "../controls/toasts";
import { caveats } from "../core/commands";
import { flushDrafts, mayLeave } from "../drafts/drafts";

/** While true the window takes no input, so that nothing is typed between the last save and the reload. */
export const leaving = new Store(false);

/** Starts the page afresh on the active workspace, once the person has read what the last command warned of. */
export async function reopen(result?: unknown): Promise<void> {
  leaving.set(true);
  const text = caveats(result).join("\n\n");
  if (text) {
    clearToasts();
    await confirm({ title: "Before you go on", text, accept: "Continue", onlyInforms: true });
  }
  await flushDrafts();
  location.reload();
}

/** Runs a command after which this page shows the wrong content. Edits are saved first. */
export async function leaveBy<K extends Command>(command: K, args: Args<K>): Promise<void> {
  if (!(await mayLeave())) return;
  leaving.set(true);
  const slow = setTimeout(() => toast({ text: "One moment…" }), 500);
  try {
    await reopen(await call(command, args).finally(() => clearTimeout(slow)));
  } catch (thrown) {
    leaving.set(false);
    toast({ text: Failure.from(thrown).message, problem: true });
  }
}

/** The same for a form, which shows its own progress and failure, and gives null on one. */
export async function enterBy(run: () => Promise<object | null>): Promise<void> {
  const result = (await mayLeave()) && (await run());
  if (result) await reopen(result);
}

export function switchTo(slug: string): Promise<void> {
  return leaveBy("workspace.switch", { slug });
}
