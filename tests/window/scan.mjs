import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

function encodings(text) {
  return [Buffer.from(text), Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()];
}

/** Every file under `root`, and which of `secrets` can be read in their names or bytes. */
export function scan(root, secrets) {
  const files = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  const leaks = files.flatMap((file) => {
    const bytes = Buffer.concat([Buffer.from(file), readFileSync(file)]);
    return secrets
      .filter((secret) => encodings(secret).some((form) => bytes.includes(form)))
      .map((secret) => `"${secret}" in ${file}`);
  });
  return { files, leaks };
}
