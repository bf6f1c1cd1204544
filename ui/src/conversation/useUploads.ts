import { useState } from "react";
import type { Upload } from "../backend/commands";
import { toast } from "../controls/toasts";
import { useFileDrop } from "../core/dropping";

function read(file: File): Promise<Upload[]> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve([{ name: file.name, data: (reader.result as string).split("base64,")[1] ?? "" }]);
    reader.onerror = () => {
      toast({ text: `“${file.name}” could not be read. Attach single files, not folders.`, problem: true });
      resolve([]);
    };
    reader.readAsDataURL(file);
  });
}

/** The files that go with the message being written. */
export function useUploads(welcome: boolean) {
  const [uploads, setUploads] = useState<Upload[]>([]);
  const add = (more: Upload[]) => setUploads((now) => [...now, ...more]);
  useFileDrop(welcome && "Drop to attach", (paths) =>
    add(paths.map((path) => ({ path, name: path.split(/[/\\]/).at(-1) }))),
  );
  return {
    uploads,
    add,
    addFiles: async (files: Iterable<File>) => add((await Promise.all([...files].map(read))).flat()),
    remove: (...gone: Upload[]) => setUploads((now) => now.filter((upload) => !gone.includes(upload))),
  };
}
