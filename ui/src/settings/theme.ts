import { Monitor, Moon, Sun } from "lucide-react";
import { useLayoutEffect } from "react";
import { useData } from "../core/queries";
import { setSetting } from "../core/settings";

export const themes = [
  { value: "system", label: "System", icon: Monitor },
  { value: "light", label: "Light", icon: Sun },
  { value: "dark", label: "Dark", icon: Moon },
];

export function setTheme(value: string | null, shared = false): Promise<unknown> {
  return setSetting("theme", value, shared);
}

/** Undefined until the settings have been read. */
export function useTheme(): string | undefined {
  const { data, isPending } = useData("settings.get", {});
  if (isPending) return undefined;
  return typeof data?.theme === "string" ? data.theme : "system";
}

export function useAppliedTheme(): string | undefined {
  const theme = useTheme();
  useLayoutEffect(() => {
    if (theme) window.name = document.documentElement.dataset.theme = theme;
  }, [theme]);
  return theme;
}
