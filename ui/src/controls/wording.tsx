/** Making a format takes tens of milliseconds the first time, which the window's start does without. */
function format(options: Intl.DateTimeFormatOptions): (moment: Date) => string {
  let made: Intl.DateTimeFormat | undefined;
  return (moment) => (made ??= new Intl.DateTimeFormat(undefined, options)).format(moment);
}

const full = format({ dateStyle: "medium", timeStyle: "short" });
const clock = format({ timeStyle: "short" });
const day = format({ month: "short", day: "numeric" });
const date = format({ dateStyle: "medium" });

function shortFormat(moment: Date): typeof full {
  const now = new Date();
  if (moment.toDateString() === now.toDateString()) return clock;
  return moment.getFullYear() === now.getFullYear() ? day : date;
}

/** As short as still tells the moment apart, unless `exact`. */
export function Time({ at, exact }: { at: string; exact?: boolean }) {
  const moment = new Date(at);
  // Times come from other devices and from imports, and formatting an invalid one throws.
  if (Number.isNaN(moment.getTime())) return null;
  return (
    <time dateTime={at} title={full(moment)} className="whitespace-nowrap">
      {(exact ? full : shortFormat(moment))(moment)}
    </time>
  );
}

/** The day on this device's calendar, as 2027-03-01. */
export function dayFromToday(days: number): string {
  const now = new Date();
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() + days)).toISOString().slice(0, 10);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count < 1000 ? count : count.toLocaleString()} ${count === 1 ? one : many}`;
}

export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

export function listed(names: string[]): string {
  return new Intl.ListFormat("en-GB").format(names);
}

export function byteSize(bytes: number): string {
  const step = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  if (step === 0) return counted(bytes, "byte");
  return `${(bytes / 1000 ** step).toLocaleString(undefined, { maximumFractionDigits: 1 })} ${" KMG"[step]}B`;
}
