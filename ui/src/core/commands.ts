import { useMutation } from "@tanstack/react-query";
import type { Args, Command, Result } from "../backend/backend";
import type { Outcome } from "../backend/commands";
import { call } from "../backend/connection";
import { Failure, withoutCommands } from "../backend/failure";
import { toast } from "../controls/toasts";
import { refresh } from "./queries";
import { concernsServer, remedyAction } from "./Remedy";

/** What a result says beyond plain success. */
export function caveats(result: unknown): string[] {
  const { pending, warnings = [] } = Object(result) as Partial<Outcome>;
  const waiting = "Saved on this device. It takes effect for the others once the workspace can sync again.";
  return (pending ? [...warnings, waiting] : warnings).map(withoutCommands);
}

/** They stay until they are dismissed. */
export function showCaveats(result: unknown): void {
  caveats(result).forEach((text) => toast({ text, problem: true }));
}

/** With `quiet`, the caller shows the result's caveats itself. */
type Manner = { workspace?: string; quiet?: boolean };

async function change<K extends Command>(
  command: K,
  args: Args<K>,
  { workspace, quiet }: Manner = {},
): Promise<Result<K>> {
  try {
    const result = await call(command, args, workspace);
    if (!quiet) showCaveats(result);
    return result;
  } finally {
    void refresh();
  }
}

/** Runs a command from a menu or a lone button. A failure shows as a toast, and gives null. */
export async function perform<K extends Command>(
  command: K,
  args: Args<K>,
  manner?: Manner,
): Promise<Result<K> | null> {
  try {
    return await change(command, args, manner);
  } catch (thrown) {
    const { code, message, remedy } = Failure.from(thrown);
    const action = concernsServer(remedy) ? remedyAction(remedy, manner) : undefined;
    if (code !== "cancelled") toast({ text: message, problem: true, action });
    return null;
  }
}

export type Running<K extends Command> = {
  command: K;
  /** Gives null on a failure, which is then in `error`. */
  run: (args: Args<K>) => Promise<Result<K> | null>;
  /** The same, but it rejects. */
  attempt: (args: Args<K>) => Promise<Result<K>>;
  /** Drops the last result or failure. */
  reset: () => void;
  pending: boolean;
  result: Result<K> | undefined;
  error: Failure | null;
};

/** Runs a command from a form, which shows its progress and its failure in place. */
export function useCommand<K extends Command>(command: K, manner?: Manner): Running<K> {
  const { mutateAsync, reset, isPending, data, error } = useMutation({
    // The cache holds on to what a mutation is given, and arguments may be secret, so they are taken out of it.
    mutationFn: (given: Array<Args<K>>) => change(command, given.pop()!, manner),
  });
  const attempt = (args: Args<K>) => mutateAsync([args]);
  return {
    command,
    run: (args) => attempt(args).catch(() => null),
    attempt,
    reset,
    pending: isPending,
    result: data,
    error,
  };
}

/** An optional field left blank is not sent. */
export function optional(text: string): string | undefined {
  return text.trim() || undefined;
}
