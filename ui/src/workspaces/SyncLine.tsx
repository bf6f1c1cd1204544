import { CloudCheck, CloudOff, CloudUpload, HardDrive, type LucideIcon, RefreshCw, TriangleAlert } from "lucide-react";
import { Popover } from "radix-ui";
import type { SyncStatus, Workspace } from "../backend/commands";
import { withoutCommands } from "../backend/failure";
import { Button } from "../controls/Button";
import { Actions } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { useSettled } from "../controls/useSettled";
import { counted, Time } from "../controls/wording";
import { useCommand } from "../core/commands";
import { Warnings } from "../core/Feedback";
import { useData } from "../core/queries";
import { concernsServer, remedyAction } from "../core/Remedy";
import { remoteName, useWorkspace } from "../core/workspace";
import { flushDrafts } from "../drafts/drafts";
import { openDialog } from "../navigation/dialogs";
import { ShareAgain } from "../drive/DriveSharing";
import { FollowButton, useUnfollowedHost } from "../storage/FollowButton";

function summary({ state, unsent, problem }: SyncStatus): [LucideIcon, string] {
  if (problem?.remedy?.action === "locate_folder") return [TriangleAlert, "Folder not found"];
  switch (state) {
    case "local":
      return [HardDrive, "Local only"];
    case "synced":
      return [CloudCheck, "Synced"];
    case "syncing":
      return [RefreshCw, "Syncing…"];
    case "unsent":
      return [CloudUpload, `${counted(unsent, "change")} to send`];
    case "offline":
      return [CloudOff, unsent > 0 ? `Offline · ${unsent.toLocaleString()} unsent` : "Offline"];
    case "attention":
      return [TriangleAlert, "Needs attention"];
  }
}

export function whereItSyncs({ remote }: Workspace): string {
  if (!remote) return "This workspace is kept only on this device.";
  const name = remoteName(remote.kind);
  return remote.place === name ? `Syncs through ${name}.` : `Syncs through ${name}: ${remote.place}`;
}

function Details({ status }: { status: SyncStatus }) {
  const workspace = useWorkspace();
  const sync = useCommand("sync.now");
  const problem = status.problem ?? sync.error;
  const movedTo = useUnfollowedHost();
  const mend = !movedTo && concernsServer(problem?.remedy) && remedyAction(problem.remedy);
  return (
    <>
      <p className="wrap-anywhere">{whereItSyncs(workspace)}</p>
      {status.last_sync && (
        <p className="caption">
          Last synced <Time at={status.last_sync} exact />
        </p>
      )}
      {problem && status.unsent > 0 && <p className="caption">{counted(status.unsent, "change")} to send</p>}
      {problem && (
        <Notice tone="warn">
          {withoutCommands(problem.message)} Your changes are safe on this device.
          {status.failing_since && (
            <p className="caption">
              Since <Time at={status.failing_since} exact />
            </p>
          )}
        </Notice>
      )}
      <Warnings warnings={status.warnings} />
      {movedTo && (
        <Popover.Close asChild>
          <FollowButton />
        </Popover.Close>
      )}
      {mend && (
        <Popover.Close asChild>
          <Button onClick={mend.run}>{mend.label}</Button>
        </Popover.Close>
      )}
      <ShareAgain />
      <Actions>
        <Popover.Close asChild>
          <Button onClick={() => openDialog({ name: "settings", part: "sync" })}>
            {workspace.remote ? "Sync settings" : "Set up sync"}
          </Button>
        </Popover.Close>
        {workspace.remote && (
          <Button tone="primary" busy={sync.pending} onClick={() => flushDrafts().then(() => sync.run({}))}>
            Sync now
          </Button>
        )}
      </Actions>
    </>
  );
}

/** A `compact` one is only its icon. */
export function SyncLine({ compact }: { compact: boolean }) {
  const status = useData("sync.status", {}).data;
  // A look that finds nothing is over at once, and would make the line flicker.
  const lasts = useSettled(status?.state === "syncing", 300);
  if (!status) return <span className="flex-1" />;
  const isBrief = status.state === "syncing" && !lasts && status.unsent === 0 && !!status.last_sync;
  const [Icon, text] = summary(isBrief ? { ...status, state: "synced" } : status);
  return (
    <Popover.Root>
      <Popover.Trigger
        aria-label={`Sync: ${text}`}
        title={compact ? text : undefined}
        className={`flex min-h-7 min-w-0 flex-1 items-center gap-2.5 rounded-md px-2 text-xs hover:bg-hover ${Icon === TriangleAlert ? "text-warn" : "text-soft"}`}
      >
        <Icon />
        {!compact && <span className="truncate">{text}</span>}
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label="Sync"
          side="top"
          align="start"
          sideOffset={6}
          className="floating grid max-h-[80vh] w-80 grid-cols-1 gap-2.5 overflow-y-auto p-4"
        >
          <Details status={status} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
