import { useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import type { ListItems } from "../backend/commands";
import { dataQuery } from "../core/queries";

const recent: Record<string, string> = {
  today: "Today",
  yesterday: "Yesterday",
  week: "Previous 7 days",
  month: "Previous 30 days",
};

/** The window's words are English, and the system's names for months would hold up its start. */
const months = "January February March April May June July August September October November December".split(" ");

function headingOf(period: string): string {
  const [year, month] = period.split("-").map(Number);
  return recent[period] ?? `${months[(month ?? 0) - 1] ?? ""}${year === new Date().getFullYear() ? "" : ` ${year}`}`;
}

export function periodsQuery(filter: ListItems) {
  return dataQuery("item.periods", { ...filter, by_edit: true });
}

/** How long a list is, and the heading above each row that begins a period. The count is undefined until it is known. */
export function usePeriods(filter: ListItems) {
  const { data, error } = useQuery(periodsQuery(filter));
  const grouped = useMemo(() => {
    const headings = new Map<number, string>();
    let count = 0;
    for (const { period, count: rows } of data ?? []) {
      headings.set(count, headingOf(period));
      count += rows;
    }
    return { headings, count: data && count };
  }, [data]);
  return { ...grouped, error };
}
