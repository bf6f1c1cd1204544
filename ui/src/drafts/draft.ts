import type { Item } from "../backend/commands";
import { call } from "../backend/connection";
import { Failure } from "../backend/failure";
import { Store } from "../controls/store";

const pauseBeforeSaving = 600;
const longestUnsaved = 5000;
const pauseBeforeRetry = 3000;

export type Text = { title: string; body: string };
export type DraftState = Text & { unsaved: boolean; failure: Failure | null };

/**
 * An item's text while it is being edited.
 *
 * Each save names the version that the text was edited from, so the core merges it with whatever a sync brought in
 * meanwhile, or forks it. That holds only if `base` and the text move together: one save at a time, and another
 * version is taken in only when nothing here is unsaved.
 */
export class Draft {
  readonly id: string;
  readonly kind: string;
  readonly state: Store<DraftState>;
  private base: string;
  private saved: Text;
  private saving: Promise<void> | null = null;
  private timer: number | undefined;
  private unsavedSince: number | null = null;
  /** Counts edits and reads, so that a read that either has overtaken is dropped. */
  private turn = 0;

  constructor({ id, kind, version, title, body }: Item) {
    this.id = id;
    this.kind = kind;
    this.base = version;
    this.saved = { title, body };
    this.state = new Store<DraftState>({ title, body, unsaved: false, failure: null });
  }

  edit(change: Partial<Text>): void {
    this.turn++;
    this.update({ ...change, unsaved: true });
    this.unsavedSince ??= performance.now();
    this.saveIn(Math.min(pauseBeforeSaving, this.unsavedSince + longestUnsaved - performance.now()));
  }

  /** Resolves once everything typed so far is saved, or a save has failed. */
  async flush(): Promise<void> {
    while (this.state.get().unsaved) {
      await (this.saving ??= this.save().finally(() => (this.saving = null)));
      if (this.state.get().failure) return;
    }
  }

  /**
   * Takes in the item as it now stands, unless that would replace unsaved text.
   * It reads the item itself, since whoever saw `version` may have read it before the last save.
   */
  async catchUp(version: string): Promise<void> {
    if (this.state.get().unsaved || version === this.base) return;
    const turn = ++this.turn;
    // The pane around the editor reports an item that cannot be read.
    const item = await call("item.show", { id: this.id, last: 0 }).catch(() => null);
    if (!item || turn !== this.turn) return;
    this.base = item.version;
    this.saved = { title: item.title, body: item.body };
    this.update(this.saved);
  }

  /** Gives up the unsaved text, once it is safe elsewhere. */
  abandon(): void {
    clearTimeout(this.timer);
    this.update({ ...this.saved, unsaved: false, failure: null });
  }

  private async save(): Promise<void> {
    clearTimeout(this.timer);
    this.unsavedSince = null;
    const { title, body } = this.state.get();
    const turn = this.turn;
    const changed = { ...(title !== this.saved.title && { title }), ...(body !== this.saved.body && { body }) };
    try {
      if (Object.keys(changed).length > 0) {
        this.base = (await call("item.edit", { id: this.id, base: this.base, ...changed })).version;
      }
      this.saved = { title, body };
      this.update({ unsaved: turn !== this.turn, failure: null });
    } catch (thrown) {
      this.update({ failure: Failure.from(thrown) });
      this.saveIn(pauseBeforeRetry);
    }
  }

  private saveIn(delay: number): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.flush(), delay);
  }

  private update(change: Partial<DraftState>): void {
    this.state.set({ ...this.state.get(), ...change });
  }
}
