import { perform } from "../core/commands";
import { flushDrafts } from "../drafts/drafts";

/** Text that cannot be saved does not hold up locking: it waits in memory for the unlock. */
export async function lock(): Promise<void> {
  await flushDrafts();
  await perform("account.lock", {});
}
