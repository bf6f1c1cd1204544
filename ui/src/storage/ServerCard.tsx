import { Server } from "lucide-react";
import type { StorageServer } from "../backend/commands";
import { Badge } from "../controls/Row";
import { remoteName } from "../core/workspace";

/** Who is about to get a password. The host is never cut short, since its end says whose it is. */
export function ServerCard({ server: { kind, host, url, exposed } }: { server: StorageServer }) {
  return (
    <div role="group" aria-label="Server" className="flex items-center gap-3 rounded-lg border bg-panel px-3 py-2.5">
      <Server className="size-5 text-soft" />
      <div dir="ltr" className="min-w-0 flex-1 wrap-anywhere">
        <p className="text-base font-semibold">{host}</p>
        <p className="caption">{url}</p>
      </div>
      {exposed && <Badge warn>Plain HTTP</Badge>}
      <Badge>{remoteName(kind)}</Badge>
    </div>
  );
}
