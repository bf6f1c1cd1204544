import type { Upload } from "../backend/commands";
import { useStore } from "../controls/store";
import { toast } from "../controls/toasts";
import { useFileDrop } from "../core/dropping";
import { unsentUploads } from "../drafts/drafts";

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
export function useUploads(conversation: string, welcome: boolean) {
  const uploads = useStore(unsentUploads)[conversation] ?? [];
  const setUploads = (change: (now: Upload[]) => Upload[]) =>
    unsentUploads.set({ ...unsentUploads.get(), [conversation]: change(unsentUploads.get()[conversation] ?? []) });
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
