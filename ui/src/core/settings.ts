import type { JsonValue } from "../backend/commands";
import { perform } from "./commands";
import { useData } from "./queries";

export type Settings = Record<string, JsonValue | undefined>;

export function useSettings(): Settings {
  return useData("settings.get", {}).data ?? {};
}

/** Null removes the setting. */
export function setSetting(key: string, value: JsonValue, shared = false): Promise<unknown> {
  return perform("settings.set", { key, value, shared });
}
