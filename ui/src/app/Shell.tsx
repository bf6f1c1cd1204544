import { useIsMutating } from "@tanstack/react-query";
import { useEffect } from "react";
import { useIdleLock } from "../account/lock";
import { useRoutineToasts } from "../automation/announce";
import { call } from "../backend/connection";
import { useStore } from "../controls/store";
import { useApprovalToasts } from "../conversation/Approvals";
import { useData } from "../core/queries";
import { isReadable, useWorkspace } from "../core/workspace";
import { holdsText, unsavedDrafts } from "../drafts/drafts";
import { FailedSaves } from "../drafts/FailedSaves";
import { useOpenedLink } from "../joining/useOpenedLink";
import { dialog } from "../navigation/dialogs";
import { useReminderToasts } from "../reminders/useReminderToasts";
import { ClosedWorkspace, StandingBanner } from "../workspaces/Standing";
import { leaving, reopen } from "../workspaces/switching";
import { useShortcuts } from "./actions";
import { Dialogs } from "./Dialogs";
import { DropTarget } from "./DropTarget";
import { Panes } from "./Panes";
import { Sidebar } from "./Sidebar";

function useSyncOnFocus(): void {
  useEffect(() => {
    // Whatever goes wrong with it shows in the sync line.
    const syncSoon = () => void call("sync.soon", {}).catch(() => undefined);
    window.addEventListener("focus", syncSoon);
    return () => window.removeEventListener("focus", syncSoon);
  }, []);
}

/** The command line can make another workspace active. The window follows once that interrupts nothing. */
function FollowActiveWorkspace() {
  const { slug } = useWorkspace();
  const active = useData("workspace.list", {}).data?.find((workspace) => workspace.active)?.slug ?? slug;
  const busy = [useStore(dialog), useStore(leaving), useStore(unsavedDrafts).length, useIsMutating()].some(Boolean);
  useEffect(() => {
    if (active !== slug && !busy && !holdsText()) void reopen();
  }, [active, slug, busy]);
  return null;
}

export function Shell() {
  const workspace = useWorkspace();
  const readable = isReadable(workspace);
  const inert = useStore(leaving);
  useShortcuts();
  useOpenedLink();
  useSyncOnFocus();
  useIdleLock();
  useReminderToasts();
  useApprovalToasts();
  useRoutineToasts(readable);
  return (
    <div inert={inert} className="flex h-full">
      <Sidebar />
      <main className="flex min-w-0 flex-1 flex-col">
        <div className="flex min-h-0 flex-1">{readable ? <Panes /> : <ClosedWorkspace />}</div>
        {readable && <StandingBanner />}
        <FailedSaves />
      </main>
      <Dialogs />
      <FollowActiveWorkspace />
      {readable && workspace.rights.write && <DropTarget />}
    </div>
  );
}
