import { useQuery } from "@tanstack/react-query";
import { Paperclip, X } from "lucide-react";
import { useId } from "react";
import type { Upload } from "../backend/commands";
import { call } from "../backend/connection";
import { Chip } from "../controls/Chip";

/** A file that is not stored, as a thumbnail if it is a picture. It must be keyed by the file. */
export function UploadChip({ upload, onRemove }: { upload: Upload; onRemove?: () => unknown }) {
  const { name = "File" } = upload;
  // The file is too long for a key, and a change to the workspace is no reason to read it again.
  const { data: picture } = useQuery({
    queryKey: ["picture", useId()],
    queryFn: () => call("file.picture", upload),
    staleTime: "static",
    gcTime: 0,
  });
  if (!picture) return <Chip icon={Paperclip} label={name} onRemove={onRemove} />;
  return (
    <span className="relative shrink-0">
      <img src={picture} alt={name} title={name} className="size-14 rounded-lg border object-cover" />
      {onRemove && (
        <button
          type="button"
          aria-label={`Remove ${name}`}
          onClick={onRemove}
          className="absolute top-0.5 right-0.5 grid size-5 place-items-center rounded-full border bg-raised text-soft hover:text-ink"
        >
          <X className="size-3" />
        </button>
      )}
    </span>
  );
}

const keys = new WeakMap<Upload, number>();
let made = 0;

export function keyOf(upload: Upload): number {
  if (!keys.has(upload)) keys.set(upload, made++);
  return keys.get(upload) ?? 0;
}
