import { useState } from "react";
import type { Item, NoteLink } from "../backend/commands";
import { useData } from "../core/queries";

const none: NoteLink[] = [];

/** Where a note's links lead. Undefined for any other kind, and until the core has said. */
export function useNoteLinks({ id, kind }: Item): NoteLink[] | undefined {
  const { data, isError } = useData("item.links", { id }, { enabled: kind === "document" });
  return isError ? none : data;
}

/**
 * A note with pictures or imported links opens in the reading view, which shows them. That is settled once, so that no later
 * change takes the editor away. Until then it is undefined.
 */
export function useReading(item: Item, fresh: boolean) {
  const links = useNoteLinks(item);
  const [reading, setReading] = useState(fresh || item.kind !== "document" ? false : undefined);
  if (reading === undefined && links) setReading(links.some(({ is_image, by_title }) => is_image || !by_title));
  return [reading, setReading] as const;
}
