import { type ReactNode, useState } from "react";
import type { ImportFailure, ImportReport } from "../backend/commands";
import { withoutCommands } from "../backend/failure";
import { Folded } from "../controls/Folded";
import { Notice } from "../controls/Notice";
import { counted } from "../controls/wording";

const tallies = [
  ["imported", "Imported"],
  ["updated", "Updated"],
  ["unchanged", "Unchanged"],
  ["empty", "Empty"],
  ["failed", "Failed"],
] as const;

type LongListProps<T> = { all: T[]; first: number; className?: string; children: (one: T) => ReactNode };

/** There may be thousands, so it draws the first few and says how many more there are. */
function LongList<T>({ all, first, className = "", children }: LongListProps<T>) {
  const [shown, setShown] = useState(first);
  return (
    <ul className={`grid grid-cols-1 text-xs wrap-anywhere ${className}`}>
      {all.slice(0, shown).map((one, index) => (
        <li key={index}>{children(one)}</li>
      ))}
      {all.length > shown && (
        <li>
          <button type="button" className="text-link" onClick={() => setShown(shown * 2 + 100)}>
            And {(all.length - shown).toLocaleString()} more
          </button>
        </li>
      )}
    </ul>
  );
}

/** The rarest reason comes first: a missing picture matters more than a thousand of an app's own records. */
function ByReason({ entries }: { entries: ImportFailure[] }) {
  const groups = new Map<string, string[]>();
  for (const { entry, reason } of entries) {
    if (!groups.has(reason)) groups.set(reason, []);
    groups.get(reason)?.push(entry);
  }
  return (
    <LongList all={[...groups].sort(([, a], [, b]) => a.length - b.length)} first={10} className="gap-2">
      {([reason, names]) => (
        <>
          <p className="font-medium text-ink">{withoutCommands(reason)}</p>
          <LongList all={names} first={3} className="mt-0.5 gap-0.5">
            {(name) => <bdi>{name}</bdi>}
          </LongList>
        </>
      )}
    </LongList>
  );
}

function outcome({ cancelled, failed }: ImportReport): string {
  if (cancelled) return "Import stopped. What came in so far is kept, and importing again adds the rest.";
  return failed > 0 ? `Import finished, but ${counted(failed, "entry", "entries")} failed.` : "Import finished.";
}

export function Report({ report }: { report: ImportReport }) {
  const { cancelled, failed, failures, left_out, loose_files, warnings } = report;
  return (
    <>
      <Notice tone={cancelled || failed > 0 ? "warn" : "good"}>{outcome(report)}</Notice>
      <dl className="grid grid-cols-5 divide-x rounded-lg border py-2 text-center">
        {tallies.map(([key, label]) => (
          <div key={key}>
            <dt className="caption">{label}</dt>
            <dd className="text-lg font-semibold tabular-nums">{report[key].toLocaleString()}</dd>
          </div>
        ))}
      </dl>
      <div className="grid max-h-[max(8rem,60vh-10rem)] grid-cols-1 gap-2 overflow-y-auto rounded-lg border bg-panel px-3 py-2 empty:hidden">
        {loose_files > 0 && (
          <p className="text-soft">Also kept, in Files: {counted(loose_files, "file")} that no chat names.</p>
        )}
        {failures.length > 0 && (
          <Folded startsOpen label={`${failed.toLocaleString()} failed`}>
            <ByReason entries={failures} />
          </Folded>
        )}
        {warnings.length > 0 && (
          <Folded startsOpen label={counted(warnings.length, "warning")}>
            <LongList all={warnings} first={3} className="gap-2">
              {withoutCommands}
            </LongList>
          </Folded>
        )}
        {left_out.length > 0 && (
          <Folded startsOpen={failed + warnings.length === 0} label={`${left_out.length.toLocaleString()} left out`}>
            <ByReason entries={left_out} />
          </Folded>
        )}
      </div>
    </>
  );
}
