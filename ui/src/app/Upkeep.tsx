import { useIsMutating } from "@tanstack/react-query";
import { useEffect } from "react";
import { useIdleLock } from "../account/lock";
import { useRoutineToasts } from "../automation/announce";
import { call } from "../backend/connection";
import { useStore } from "../controls/store";
import { useApprovalToasts } from "../conversation/Approvals";
import { refreshOne, useData } from "../core/queries";
import { isReadable, useWorkspace } from "../core/workspace";
import { holdsText, unsavedDrafts } from "../drafts/drafts";
import { PointedMenu } from "../items/ItemMenu";
import { useOpenedLink } from "../joining/useOpenedLink";
import { dialog } from "../navigation/dialogs";
import { leaving, reopen } from "../workspaces/switching";
import { useShortcuts } from "./actions";
import { Dialogs } from "./Dialogs";
import { DropTarget } from "./DropTarget";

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

/** What listens, or opens over the screen, whichever screen that is. */
export function Upkeep() {
  const workspace = useWorkspace();
  const readable = isReadable(workspace);
  useShortcuts();
  useOpenedLink();
  useSyncOnFocus();
  useIdleLock();
  useApprovalToasts();
  useRoutineToasts(readable);
  return (
    <>
      <Dialogs />
      <PointedMenu />
      <FollowActiveWorkspace />
      {readable && workspace.rights.write && <DropTarget />}
    </>
  );
}
