import type { ReactNode } from "react";
import { Spinner } from "./Button";

type ProgressProps = {
  step: string;
  done: number;
  total: number | null;
  /** How far it has come, in words. */
  tally: string | false;
  action?: ReactNode;
};

export function Progress({ step, done, total, tally, action }: ProgressProps) {
  return (
    <div role="status" className={`flex items-center gap-3 rounded-lg bg-hover py-2 pl-3 ${action ? "pr-2" : "pr-3"}`}>
      <Spinner />
      <div className="min-w-0 flex-1">
        <p className="flex justify-between gap-2">
          {step}
          {tally && <span className="shrink-0 text-soft tabular-nums">{tally}</span>}
        </p>
        {!!total && (
          <div
            role="progressbar"
            aria-label={step}
            aria-valuenow={done}
            aria-valuemax={total}
            className="mt-1 h-1 overflow-hidden rounded-full bg-chosen"
          >
            <div className="h-full bg-accent transition-[width]" style={{ width: `${(100 * done) / total}%` }} />
          </div>
        )}
      </div>
      {action}
    </div>
  );
}
