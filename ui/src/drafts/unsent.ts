// What is stored as content only when the person says so: a message or a comment being written, a merge under way.
// All but a merge is kept meanwhile by the core, encrypted and on this device alone, so that it outlasts the page.
import { useSyncExternalStore } from "react";
import type { Draft, Upload } from "../backend/commands";
import { call } from "../backend/connection";
import { Store } from "../controls/store";

const pauseBeforeKeeping = 700;

/** By key, which is a word, a colon, and the id of the item that it is for. */
const texts = new Store<Record<string, string | undefined>>({});
const uploads = new Store<Record<string, Upload[] | undefined>>({});
const none: Upload[] = [];

/** As the core last had them. */
let kept = { texts: texts.get(), uploads: uploads.get() };
let keeping: Promise<void> = Promise.resolve();
let timer: number | undefined;

const isMerge = (key: string) => key.startsWith("merged");

function changedDrafts(): Draft[] {
  const [written, files] = [texts.get(), uploads.get()];
  return Object.keys({ ...written, ...files })
    .filter((key) => !isMerge(key) && (written[key] !== kept.texts[key] || files[key] !== kept.uploads[key]))
    .map((key) => ({
      key,
      item: key.split(":")[1] || undefined,
      text: written[key] || undefined,
      files: files[key] === kept.uploads[key] ? undefined : files[key],
    }));
}

/** What cannot be kept now, as while the account is locked, is tried again with the next change. */
export function keepUnsent(): Promise<void> {
  return (keeping = keeping.then(async () => {
    const [drafts, now] = [changedDrafts(), { texts: texts.get(), uploads: uploads.get() }];
    if (drafts.length > 0 && (await call("window.keep", { drafts }).catch(() => null))) kept = now;
  }));
}

function keepSoon(): void {
  timer ??= window.setTimeout(() => {
    timer = undefined;
    void keepUnsent();
  }, pauseBeforeKeeping);
}

export function takeInUnsent(drafts: Draft[]): void {
  texts.set(Object.fromEntries(drafts.map(({ key, text }) => [key, text ?? undefined])));
  uploads.set(Object.fromEntries(drafts.map(({ key, files }) => [key, files])));
  kept = { texts: texts.get(), uploads: uploads.get() };
  drafts.filter(({ key }) => key.startsWith("sending:")).forEach(({ key }) => giveBack(key));
}

/** Whether there is any that would go with the page. */
export function holdsUnkept(): boolean {
  const merging = Object.entries(texts.get()).some(([key, text]) => isMerge(key) && text?.trim());
  return merging || changedDrafts().some(({ text, files }) => text?.trim() || files?.length);
}

export function unsentKey(conversation: string): string {
  return `message:${conversation}`;
}

export function unsentText(key: string): string | undefined {
  return texts.get()[key];
}

export function setUnsentText(key: string, text: string | undefined): void {
  texts.set({ ...texts.get(), [key]: text });
  keepSoon();
}

/** Puts text back that could not be sent, before whatever has been typed since. */
export function giveBackText(key: string, text: string): void {
  setUnsentText(key, [text, unsentText(key)].filter(Boolean).join("\n"));
}

export function useUnsentText(key: string): [string | undefined, (text: string | undefined) => void] {
  return [useSyncExternalStore(texts.subscribe, () => unsentText(key)), (text) => setUnsentText(key, text)];
}

export function unsentUploads(key: string): Upload[] {
  return uploads.get()[key] ?? none;
}

export function changeUploads(key: string, change: (now: Upload[]) => Upload[]): void {
  const next = change(unsentUploads(key));
  if (next.length + unsentUploads(key).length === 0) return;
  uploads.set({ ...uploads.get(), [key]: next });
  keepSoon();
}

export function useUnsentUploads(key: string): Upload[] {
  return useSyncExternalStore(uploads.subscribe, () => unsentUploads(key));
}

/** Moves a draft to another key, or with none drops it. */
export function moveUnsent(from: string, to: string | null, withFiles = true): void {
  const [text, files] = [unsentText(from), unsentUploads(from)];
  setUnsentText(from, undefined);
  if (to && text) giveBackText(to, text);
  if (!withFiles) return;
  changeUploads(from, () => none);
  if (to) changeUploads(to, (now) => [...files, ...now]);
}

function giveBack(key: string): void {
  moveUnsent(key, unsentKey(key.split(":")[1] ?? ""));
}

/**
 * Takes a message out of its box, and keeps it until its fate is known, which may wait on a question to the person. If
 * the window closes meanwhile, it is back in the box at the next start.
 */
export function setAside(conversation: string, ticket: string, withFiles: boolean) {
  const key = `sending:${conversation}:${ticket}`;
  moveUnsent(unsentKey(conversation), key, withFiles);
  return { drop: () => moveUnsent(key, null), giveBack: () => giveBack(key) };
}
