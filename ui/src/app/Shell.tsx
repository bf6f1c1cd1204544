import { useIsMutating } from "@tanstack/react-query";
import { useEffect, useLayoutEffect } from "react";
import { useIdleLock } from "../account/lock";
import { useRoutineToasts } from "../automation/announce";
import { call } from "../backend/connection";
import { useStore } from "../controls/store";

import { useApprovalToasts } from "../conversation/Approvals";
import { refreshOne, useData } from "../core/queries";
import { isReadable, useWorkspace } from "../core/workspace";
import { holdsText, unsavedDrafts } from "../drafts/drafts";
import { FailedSaves } from "../drafts/FailedSaves";
import { useOpenedLink } from "../joining/useOpenedLink";
import { dialog } from "../navigation/dialogs";
import { route, show } from "../navigation/route";
import { useReminderToasts } from "../reminders/useReminderToasts";

import { leaving, reopen } from "../workspaces/switching";
import { useShortcuts } from "./actions";

import { DropTarget } from "./DropTarget";
import { rest } from "./loading";
import { NewChat } from "./NewChat";
import { Sidebar } from "./Sidebar";

function useSyncOnFocus(): void {
  useEffect(() => {
    // Whatever goes wrong with it shows in the sync line.
    const syncSoon = () => void call("sync.soon", {}).catch(() => undefined);
    function catchUp() {
      syncSoon();
      // Today may have become yesterday.
      void refreshOne("item.periods");
    }
    window.addEventListener("focus", catchUp);
    return () => window.removeEventListener("focus", catchUp);
  }, []);
}

/** The command line can make another workspace active. The window follows once that interrupts nothing. */
function FollowActiveWorkspace() {
  const { slug } = useWorkspace();
  const active = useData("workspace.list", {}).data?.find((workspace) => workspace.active)?.slug ?? slug;
  const busy = [useStore(dialog), useStore(leaving), useStore(unsavedDrafts).length, useIsMutating()].some(Boolean);
  useEffect(() => {
    const typing = document.activeElement instanceof HTMLTextAreaElement && document.activeElement.value !== "";
    if (active !== slug && !busy && !typing && !holdsText()) void reopen();
  }, [active, slug, busy]);
  return null;
}

function Screen() {
  const [workspace, { view, opened }, loaded] = [useWorkspace(), useStore(route), useStore(rest)];
  const isNew = view.type === "chat" && !opened;
  const onlyReads = isNew && isReadable(workspace) && !workspace.rights.write;
  useLayoutEffect(() => {
    if (onlyReads) show({ type: "all" });
  }, [onlyReads]);
  if (!isReadable(workspace)) return loaded && <loaded.ClosedWorkspace />;
  if (isNew) return workspace.rights.write && <NewChat view={view} />;
  return loaded && <loaded.Screens view={view} opened={opened} />;
}

export function Shell() {
  const loaded = useStore(rest);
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
        <div className="relative flex min-h-0 flex-1">
          <Screen />
        </div>{" "}
        {readable && loaded && <loaded.StandingBanner />}
        <FailedSaves />
      </main>
      {loaded && <loaded.Dialogs />}
      {loaded && <loaded.PointedMenu />}
      <FollowActiveWorkspace />
      {readable && workspace.rights.write && <DropTarget />}
    </div>
  );
}
