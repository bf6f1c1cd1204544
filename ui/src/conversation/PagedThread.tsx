import { useQueries } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Item, Message } from "../backend/commands";
import { dataQuery } from "../core/queries";
import { Thread } from "./Thread";
import type { Browsing } from "./useShownItem";

const pageSize = 40;
const readAhead = 15;

type PagedThreadProps = {
  item: Item;
  workspace: string | undefined;
  browsing: Browsing;
  /** The place of a message to bring into view. */
  wanted: number | undefined;
  /** `next` is null after the last message, and undefined where it is not loaded. */
  children: (message: Message, next: Message | null | undefined) => ReactNode;
};

/** Holds the end of the branch and the pages around what is in view, however long it is. */
export function PagedThread({ item: { id, earlier, messages }, workspace, browsing, ...rest }: PagedThreadProps) {
  const [from, setFrom] = useState(Infinity);
  const [to, setTo] = useState(0);
  const length = Math.max(0, Math.min(to + 1, Math.ceil(earlier / pageSize)) - from);
  const page = (number: number) => ({ id, branch: browsing.branch, until: (number + 1) * pageSize, last: pageSize });
  const pages = useQueries({
    queries: Array.from({ length }, (_, step) => dataQuery("item.show", page(from + step), { workspace })),
  });
  const pageOf = (index: number) => Math.floor(Math.max(0, index) / pageSize);
  return (
    <Thread
      count={earlier + (messages?.length ?? 0)}
      at={(index) =>
        index >= earlier ? messages?.[index - earlier] : pages[pageOf(index) - from]?.data?.messages?.[index % pageSize]
      }
      onRange={(first, last) => {
        setFrom(pageOf(first - readAhead));
        setTo(pageOf(last + readAhead));
      }}
      browsing={browsing}
      {...rest}
    />
  );
}
