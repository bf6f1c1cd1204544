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

/** WebKitGTK's paste event has no files, though the clipboard has a picture. */
export async function picturesOnClipboard(): Promise<File[]> {
  const items = await navigator.clipboard.read().catch(() => []);
  const pictures = items.flatMap((item) =>
    item.types.filter((type) => type === "image/png").map((type) => item.getType(type)),
  );
  return (await Promise.all(pictures)).map((picture) => new File([picture], "Pasted image.png"));
}

/** Takes the files that are dropped on the window, and gives the function that takes those chosen or pasted. */
export function useUploads(
  welcome: boolean,
  add: (uploads: Upload[]) => void,
): (files: Iterable<File>) => Promise<void> {
  useFileDrop(welcome && "Drop to attach", (paths) =>
    add(paths.map((path) => ({ path, name: path.split(/[/\\]/).at(-1) }))),
  );
  return async (files) => add((await Promise.all([...files].map(read))).flat());
}
