// A note keeps its links as they were written, and the core says which item each address leads to.
import { createContext } from "react";
import type { NoteLink } from "../backend/commands";
import type { Sought } from "../navigation/route";

export type FindLink = (address: string) => NoteLink | undefined;

/** Text that is not a note leads to no item. */
export const NoteLinks = createContext<FindLink>(() => undefined);

/** Escapes that spell no character stay as they are. */
function decoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** The same however it is encoded, and whichever heading it names. In a table, a backslash comes before the `|`. */
export function targetOf(address: string): string {
  const path = decoded(address.replace(/#[^]*/, ""));
  return path.trim().replace(/\\$/, "");
}

/** What to look for in the item that an address leads to: the heading that it names, if it names one. */
export function headingOf(address: string): Sought | undefined {
  const heading = decoded(/#([^#^]+)$/.exec(address)?.[1] ?? "").trim();
  return heading ? { words: [heading] } : undefined;
}

export function finderOf(links: NoteLink[]): FindLink {
  const byTarget = new Map(links.map((link) => [targetOf(link.address), link]));
  return (address) => byTarget.get(targetOf(address));
}

/** The parts of `[[address|label]]`. */
export function wikiParts(written: string): { address: string; label: string | undefined } {
  const [address = "", ...label] = written.replace(/^!?\[\[|\]\]$/g, "").split(/\\?\|/);
  return { address, label: label.join("|").trim() || undefined };
}

/** A picture's description may end in its size: `A map|300`, or `300x200` alone. */
export function sized(alt: string): { description: string; width: number | undefined } {
  const size = /(?:^|\|)\s*(\d{1,4})(?:x\d+)?\s*$/.exec(alt);
  return { description: alt.slice(0, size?.index), width: size ? Number(size[1]) : undefined };
}
