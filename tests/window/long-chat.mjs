// The real window on a conversation of 5,000 messages, for the test and the benchmark.
import { withChat } from "./prepared-chat.mjs";

export const length = 5000;
export const title = "Epic";

const paragraph = "The herons were counted at **dawn** from the north hide, and again at dusk from the `boat`. ".repeat(
  4,
);
const answer = `\n\n${paragraph}\n\n- Marked: 42\n- Seen again: 11\n\n${paragraph}`;

export function withLongChat(visit) {
  const turns = Array.from({ length }, (_, index) => `Turn ${index}.${index % 2 ? answer : ""}`);
  return withChat(title, turns, visit);
}
