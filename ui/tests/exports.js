import { writeFileSync } from "node:fs";
import { join } from "node:path";

/** One conversation in the shape of ChatGPT's export. Turns alternate between the person and the model. */
export function chat(title, turns) {
  const mapping = {};
  turns.forEach((text, index) => {
    const id = `${title}-${index}`;
    const author = { role: index % 2 ? "assistant" : "user" };
    mapping[id] = {
      id,
      parent: index > 0 ? `${title}-${index - 1}` : null,
      children: index + 1 < turns.length ? [`${title}-${index + 1}`] : [],
      message: { id, author, create_time: 1.75e9 + index, content: { content_type: "text", parts: [text] } },
    };
  });
  return {
    id: title,
    title,
    create_time: 1.75e9,
    update_time: 1.75e9,
    mapping,
    current_node: `${title}-${turns.length - 1}`,
  };
}

export function writeExport(directory, chats) {
  const path = join(directory, "conversations.json");
  writeFileSync(path, JSON.stringify(chats));
  return path;
}

/** A PNG of one pixel. */
export const pixel = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);
