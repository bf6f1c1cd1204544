import type { JsonValue } from "../backend/commands";
import { perform } from "./commands";
import { useData } from "./queries";

export function useSettings(): Record<string, JsonValue | undefined> {
  return useData("settings.get", {}).data ?? {};
}

/** Null removes the setting. */
export function setSetting(key: string, value: JsonValue, shared = false): Promise<unknown> {
  return perform("settings.set", { key, value, shared });
}
