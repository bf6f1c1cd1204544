import { ChevronDown, X } from "lucide-react";
import type { Search } from "../backend/commands";
import { IconButton, OptionButton } from "../controls/Button";
import { named, type Options, TextField } from "../controls/Field";
import { Menu, MenuChoice } from "../controls/Menu";
import { Store, useStore } from "../controls/store";
import { kindNames, kindOf } from "../core/kinds";
import { useData } from "../core/queries";
import { useMembers } from "../core/workspace";

/** `when` is a number of days, or "between" for the two dates. */
type Chosen = Pick<Search, "kind" | "person" | "tag" | "since" | "until"> & { when?: string };

/** Kept while the person looks elsewhere, as the text is. */
export const searchFilters = new Store<Chosen>({});

const between = "between";
const periods: Options<string> = [
  ["1", "Today"],
  ["7", "Past 7 days"],
  ["30", "Past 30 days"],
  ["365", "Past year"],
  [between, "Between dates"],
];

function firstOfLast(days: number): string {
  const now = new Date();
  return new Date(now.getFullYear(), now.getMonth(), now.getDate() - days + 1).toISOString();
}

/** A date field gives the year 0002 while 2026 is being typed. */
const finished = (date?: string) => (date && /^[1-9]\d{3}-/.test(date) ? date : undefined);

export function argumentsOf({ when, since, until, ...rest }: Chosen): Omit<Search, "text"> {
  if (when === between) return { ...rest, since: finished(since), until: finished(until) };
  return when ? { ...rest, since: firstOfLast(Number(when)) } : rest;
}

const choose = (change: Chosen) => searchFilters.set({ ...searchFilters.get(), ...change });

type FilterProps = { name: keyof Chosen; label: string; any: string; options: Options<string> };

function Filter({ name, label, any, options }: FilterProps) {
  const value = useStore(searchFilters)[name] ?? "";
  const shown = options.find(([option]) => option === value)?.[1];
  if (!options.length) return null;
  return (
    <Menu
      align="start"
      trigger={
        <OptionButton
          on={!!shown}
          aria-label={shown ? `${label}: ${shown}` : label}
          className="max-w-full gap-0.5! text-xs"
        >
          <bdi className="truncate">{shown ?? label}</bdi>
          <ChevronDown className="-mr-1 size-3" />
        </OptionButton>
      }
    >
      <MenuChoice
        value={value}
        options={[["", any], ...options]}
        onChange={(chosen) => choose({ [name]: chosen || undefined })}
      />
    </Menu>
  );
}

export function Filters() {
  const { kind, person, tag, when, since = "", until = "" } = useStore(searchFilters);
  const people = useMembers().map(({ name }) => name);
  const tags = useData("item.tags", {}).data ?? [];
  return (
    <div
      role="group"
      aria-label="Filters"
      className="flex flex-wrap items-center gap-x-px gap-y-1 border-b px-1.5 py-1.5"
    >
      <Filter name="kind" label="Kind" any="Any kind" options={kindNames.map((name) => [name, kindOf(name).plural])} />
      <Filter name="person" label="Person" any="Anyone" options={named(people, person)} />
      <Filter name="tag" label="Tag" any="Any tag" options={named(tags, tag)} />
      <Filter name="when" label="Date" any="Any time" options={periods} />
      {(kind ?? person ?? tag ?? when) && (
        <IconButton label="Clear the filters" icon={X} className="ml-auto" onClick={() => searchFilters.set({})} />
      )}
      {when === between && (
        <div
          data-own-keys
          className="grid w-full grid-cols-[repeat(auto-fit,minmax(8.5rem,1fr))] gap-2 px-2 py-1 text-xs"
        >
          <TextField type="date" label="From" value={since} onChange={(since) => choose({ since })} />
          <TextField type="date" label="To" value={until} onChange={(until) => choose({ until })} />
        </div>
      )}
    </div>
  );
}
