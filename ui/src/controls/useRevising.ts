import { useEffect, useRef } from "react";

/**
 * Changes one part of a value that is saved whole. Saves go in order, and each carries the earlier ones that `saved`
 * does not show yet. `save` gives nothing when it fails.
 */
export function useRevising<T extends object>(saved: T, save: (whole: T) => Promise<unknown>) {
  const latest = useRef(saved);
  const queue = useRef<Promise<unknown>>(Promise.resolve());
  const waiting = useRef(0);
  useEffect(() => {
    if (waiting.current === 0) latest.current = saved;
  }, [saved]);
  return (part: Partial<T>): Promise<unknown> => {
    waiting.current++;
    return (queue.current = queue.current.then(async () => {
      const whole = { ...latest.current, ...part };
      const result = await save(whole).finally(() => waiting.current--);
      if (result) latest.current = whole;
      return result;
    }));
  };
}
