import { useEffect } from "react";
import { perform } from "../core/commands";
import { useSettings } from "../core/settings";
import { flushDrafts } from "../drafts/drafts";

/** Text that cannot be saved does not hold up locking: it waits in memory for the unlock. */
export async function lock(): Promise<void> {
  await flushDrafts();
  await perform("account.lock", {});
}

/** 0 for never. */
export function useIdleMinutes(): number {
  return Math.max(0, Number(useSettings().lock_after_minutes) || 0);
}

const signsOfLife = ["keydown", "pointerdown", "pointermove", "wheel"];

export function useIdleLock(): void {
  const minutes = useIdleMinutes();
  useEffect(() => {
    if (minutes === 0) return;
    // Timers stand still while the computer sleeps, so the clock decides, and before any touch can count as activity.
    let lastActive = Date.now();
    function check(event?: Event) {
      const idle = Date.now() - lastActive >= minutes * 60_000;
      if (idle || event) lastActive = Date.now();
      if (idle) void lock();
    }
    const timer = setInterval(() => check(), 1000);
    const listening = new AbortController();
    signsOfLife.forEach((name) =>
      window.addEventListener(name, check, { capture: true, passive: true, signal: listening.signal }),
    );
    return () => {
      clearInterval(timer);
      listening.abort();
    };
  }, [minutes]);
}
