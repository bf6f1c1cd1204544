import { isTauri } from "@tauri-apps/api/core";
import type { Args, Backend, Command, Result } from "./backend";
import type { Event } from "./commands";
import { Failure } from "./failure";
import { httpBackend } from "./http";
import { tauriBackend } from "./tauri";

// The mode is a constant at build time, so a release drops the HTTP backend.
const backend: Backend = import.meta.env.MODE === "test" && !isTauri() ? httpBackend : tauriBackend;
const listeners = new Set<(event: Event) => void>();
let loaded: string | null = null;

export const desktop = backend.desktop;

export function connect(): Promise<void> {
  return backend.subscribe((event) => listeners.forEach((listener) => listener(event)));
}

/** Returns the function that stops listening. */
export function onEvent(listener: (event: Event) => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/**
 * Ties this page to one workspace for the rest of its life; showing another takes a reload.
 * Every call names it, so a late autosave cannot land in whichever workspace has become active since.
 */
export function bindWorkspace(slug: string): void {
  loaded ??= slug;
}

export function loadedWorkspace(): string | null {
  return loaded;
}

/** Runs a command, and rejects with a `Failure`. */
export async function call<K extends Command>(command: K, args: Args<K>, workspace = loaded): Promise<Result<K>> {
  try {
    return (await backend.call(command, workspace, args)) as Result<K>;
  } catch (thrown) {
    throw Failure.from(thrown);
  }
}
