import { useSyncExternalStore } from "react";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

function subscribe(listener: () => void): () => void {
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  systemIsDark.addEventListener("change", listener);
  return () => {
    observer.disconnect();
    systemIsDark.removeEventListener("change", listener);
  };
}

function current(): "light" | "dark" {
  const { theme } = document.documentElement.dataset;
  if (theme === "light" || theme === "dark") return theme;
  return systemIsDark.matches ? "dark" : "light";
}

/** For what style sheets cannot reach. */
export function useColourScheme(): "light" | "dark" {
  return useSyncExternalStore(subscribe, current);
}
