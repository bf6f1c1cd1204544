import type { InstallModel } from "../backend/commands";
import { call } from "../backend/connection";
import { Failure } from "../backend/failure";
import { Store } from "../controls/store";
import { refresh } from "../core/queries";

const command = "memory.model_install";

/** A download goes on while the settings are closed, and is found again when they open. */
export const installation = new Store<{ command: typeof command; pending: boolean; error: Failure | null }>({
  command,
  pending: false,
  error: null,
});

/** Installs or mends a model, and turns it on. Gives whether it did. */
export async function install(args: InstallModel): Promise<boolean> {
  installation.set({ command, pending: true, error: null });
  const error = await call(command, args).then(
    () => null,
    (thrown) => Failure.from(thrown),
  );
  await refresh();
  installation.set({ command, pending: false, error });
  return !error;
}
