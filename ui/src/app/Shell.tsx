import { useLayoutEffect } from "react";
import { useStore } from "../controls/store";
import { look } from "../core/look";
import { isReadable, useWorkspace } from "../core/workspace";
import { route, show } from "../navigation/route";
import { useReminderToasts } from "../reminders/useReminderToasts";
import { leaving } from "../workspaces/switching";
import { rest } from "./loading";
import { NewChat } from "./NewChat";

function Screen() {
  const [workspace, { view, opened }, loaded] = [useWorkspace(), useStore(route), useStore(rest)];
  const isNew = view.type === "chat" && !opened;
  const onlyReads = isNew && isReadable(workspace) && !workspace.rights.write;
  useLayoutEffect(() => {
    if (onlyReads) show({ type: "all" });
  }, [onlyReads]);
  if (!isReadable(workspace)) return loaded && <loaded.UnreadableWorkspace />;
  if (isNew) return workspace.rights.write && <NewChat view={view} />;
  return loaded && <loaded.Screens view={view} opened={opened} />;
}

export function Shell() {
  const [workspace, loaded, { collapsed }] = [useWorkspace(), useStore(rest), useStore(look)];
  useReminderToasts();
  return (
    <div inert={useStore(leaving)} className="flex h-full">
      <div
        className={`flex shrink-0 border-r ${collapsed ? "w-[49px]" : "w-(--side-width)"} ${workspace.personal ? "bg-side" : "bg-side-shared"}`}
      >
        {loaded && <loaded.Sidebar />}
      </div>
      <main className="flex min-w-0 flex-1 flex-col">
        <div className="relative flex min-h-0 flex-1">
          <Screen />
        </div>
        {loaded && isReadable(workspace) && <loaded.StandingBanner />}
        {loaded && <loaded.ReplacementBanner />}
        {loaded && <loaded.FailedSaves />}
      </main>
      {loaded && <loaded.Upkeep />}
    </div>
  );
}
