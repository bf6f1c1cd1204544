import { useQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { dataQuery } from "../core/queries";
import type { Opened } from "../navigation/route";

const fewest = 100;
const readAhead = 30;

/** Which part of a conversation is shown. */
export type Browsing = {
  /** The message through which the shown branch runs. Without one, it is the active branch. */
  branch: string | undefined;
  onBranch: (id: string | undefined) => void;
  /** Says how many messages lie between the first in view and the end. */
  onReach: (fromEnd: number) => void;
};

/** Reads an item. Of a conversation it reads only the end, and more as the person goes back. */
export function useShownItem({ id, message, workspace }: Opened) {
  const [branch, setBranch] = useState(message);
  const [seeking, setSeeking] = useState(message !== undefined);
  const [last, setLast] = useState(fewest);
  // Never from the cache: an editor that started from an old version would conflict with its own author's last save.
  const {
    data: item,
    error,
    isPlaceholderData,
  } = useQuery({
    ...dataQuery("item.show", { id, branch, last }, { workspace, keepPrevious: true }),
    gcTime: 0,
  });

  useEffect(() => {
    if (!seeking || !item || isPlaceholderData) return;
    if (item.earlier > 0 && !item.messages?.some((shown) => shown.id === branch)) setLast((now) => now * 8);
    else setSeeking(false);
  }, [seeking, item, isPlaceholderData, branch]);

  const browsing: Browsing = {
    branch,
    onBranch(next) {
      setBranch(next);
      setSeeking(next !== undefined);
    },
    onReach(fromEnd) {
      const needed = fromEnd + readAhead;
      if (needed > last) setLast(fewest * 2 ** Math.ceil(Math.log2(needed / fewest)));
      // Back at the end, each change need not bring the whole history again.
      else if (fromEnd < readAhead && !seeking) setLast(fewest);
    },
  };
  return { item, error, browsing };
}
