import type { Error as Reported, ErrorCode, Remedy } from "./commands";

/** A command that failed. The message is written for people; code decides by `code` alone. */
export class Failure extends Error {
  /** `code` is null when the core gave no answer at all. */
  constructor(
    readonly code: ErrorCode | null,
    message: string,
    /** What to send to an admin, where Google's Picker gave nothing. */
    readonly reply?: string,
    readonly remedy?: Remedy,
  ) {
    super(message);
  }

  static from(thrown: unknown): Failure {
    if (thrown instanceof Failure) return thrown;
    const { code, message, reply, remedy } = Object(thrown) as Partial<Reported>;
    if (typeof code === "string" && message) return new Failure(code, withoutCommands(message), reply, remedy);
    return new Failure(null, `Coterie did not answer (${message ?? String(thrown)}). Try again.`);
  }
}

/** The core puts what to type on the command line in brackets, and the window has buttons for that. */
export function withoutCommands(message: string): string {
  return message
    .replace(/ \((`coterie |`?--)[^()]*\)/g, "")
    .replace(/ \(os error -?\d+\)/g, "")
    .replace(/, or with --[a-z-]+/g, "")
    .replace(" with --encoding", " with its encoding chosen");
}
