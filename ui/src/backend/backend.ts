import type { Commands, Event } from "./commands";

export type Command = keyof Commands;
export type Args<K extends Command> = Commands[K]["args"];
export type Result<K extends Command> = Commands[K]["result"];

export type PathKind = "folder" | "file";
export type FileDrag = { type: "over" | "leave" } | { type: "drop"; paths: string[] };

/** What only a real window can do. */
export interface Desktop {
  pickPath: (kind: PathKind) => Promise<string | null>;
  pickDestination: (suggestedName: string) => Promise<string | null>;
  /** Returns the function that stops listening. */
  onFileDrag: (listener: (drag: FileDrag) => void) => () => void;
  /** 1 is the usual size. */
  setZoom: (factor: number) => Promise<void>;
  /** The window stays open unless `mayClose` gives true. */
  guardClose: (mayClose: () => Promise<boolean>) => void;
}

/** The way to the core. */
export interface Backend {
  /** Rejects with `{ code, message }`. */
  call: (command: Command, workspace: string | null, args: unknown) => Promise<unknown>;
  /** Resolves once no event can be missed. */
  subscribe: (listener: (event: Event) => void) => Promise<void>;
  desktop: Desktop | null;
}
