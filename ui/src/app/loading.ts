import { Store } from "../controls/store";

/** Null for the first moments. React's own lazy components would hold each of these back, even once it has come. */
export const rest = new Store<typeof import("./rest") | null>(null);

export async function loadRest(hasWorkspace: boolean): Promise<void> {
  const loaded = await import("./rest");
  if (hasWorkspace) await loaded.readSidebar();
  rest.set(loaded);
}
