import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { dataQuery } from "../core/queries";
import type { Opened } from "../navigation/route";

/** Of a conversation's messages, those that are always at hand. The others come in pages. */
const last = 60;

/** Which branch of a conversation is shown. */
export type Browsing = {
  /** The message through which it runs. Without one, it is the active branch. */
  branch: string | undefined;
  /** How many come before that message, once that is known. */
  position: number | undefined;
  onBranch: (id: string | undefined) => void;
};

export function useShownItem({ id, message, workspace }: Opened) {
  const [branch, onBranch] = useState(message);
  // Never from the cache: an editor that started from an old version would conflict with its own author's last save.
  const {
    data: item,
    error,
    isPlaceholderData,
  } = useQuery({ ...dataQuery("item.show", { id, branch, last }, { workspace, keepPrevious: true }), gcTime: 0 });
  const browsing: Browsing = { branch, position: (isPlaceholderData ? null : item?.position) ?? undefined, onBranch };
  return { item, error, browsing };
}
