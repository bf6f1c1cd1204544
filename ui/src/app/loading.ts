import { Store } from "../controls/store";

/** Null for the first moments. React's own lazy components would hold each of these back, even once it has come. */
export const rest = new Store<typeof import("./rest") | null>(null);

export async function loadRest(): Promise<void> {
  rest.set(await import("./rest"));
}
