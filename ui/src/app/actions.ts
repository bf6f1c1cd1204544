import {
  Activity,
  ArrowLeftRight,
  Cloud,
  Command,
  GitCompareArrows,
  HeartPulse,
  Keyboard,
  KeyRound,
  Lock,
  Mail,
  RefreshCw,
  Search,
  Settings,
  Trash2,
  User,
  Users,
} from "lucide-react";
import { useEffect, useEffectEvent } from "react";
import { lock } from "../account/lock";
import { pressed } from "../controls/keys";
import type { Action } from "../controls/Menu";
import { perform } from "../core/commands";
import { listedKinds } from "../core/kinds";
import { useData } from "../core/queries";
import { isReadable, useWorkspace } from "../core/workspace";
import { flushDrafts } from "../drafts/drafts";
import { creationActions, emptyTrash } from "../items/actions";
import { listingOf } from "../items/views";
import { closeDialog, dialog, type OpenDialog, openDialog } from "../navigation/dialogs";
import { type ItemsView, show } from "../navigation/route";
import { startSearch } from "../search/SearchPane";
import { setTheme, themes } from "../settings/theme";
import { useWorkspaceActions } from "../workspaces/Switcher";
import { leaving, switchTo } from "../workspaces/switching";

export const itemViews: ItemsView[] = [
  { type: "all" },
  ...[...listedKinds.keys()].map((value) => ({ type: "kind" as const, value })),
  { type: "favourites" },
  { type: "archived" },
  { type: "trash" },
];

export const paletteAction: Action = {
  label: "Command palette",
  icon: Command,
  keys: "Mod+K",
  run: () => (dialog.get()?.name === "palette" ? closeDialog() : openDialog({ name: "palette" })),
};

const opens = (next: OpenDialog) => () => openDialog(next);
const when = (condition: boolean, ...actions: Action[]) => (condition ? actions : []);

function goTo(view: ItemsView, index: number): Action {
  const { title, icon } = listingOf(view);
  return { label: title, icon, keys: `Mod+${index + 1}`, run: () => show(view) };
}

/** All that can be done from anywhere, by the heading under which the palette lists it. */
export function useActions(): Record<string, Action[]> {
  const workspace = useWorkspace();
  const { personal, rights, remote } = workspace;
  const readable = isReadable(workspace);
  const others = useData("workspace.list", {}).data?.filter(({ slug }) => slug !== workspace.slug) ?? [];
  return {
    Create: when(readable && rights.write, ...creationActions),
    "Go to": when(
      readable,
      { label: "Search", icon: Search, keys: "Mod+F", run: startSearch },
      ...itemViews.map(goTo),
      { label: "Conflicts", icon: GitCompareArrows, run: () => show({ type: "conflicts" }) },
      ...when(!personal, { label: "Activity", icon: Activity, run: () => show({ type: "activity" }) }),
    ),
    Workspace: [
      ...when(remote !== null, {
        label: "Sync now",
        icon: RefreshCw,
        keys: "Mod+S",
        run: () => flushDrafts().then(() => perform("sync.now", {})),
      }),
      ...when(readable && !personal, {
        label: "Share and members",
        icon: Users,
        keys: "Mod+Shift+S",
        run: opens({ name: "share" }),
      }),
      ...others.map(({ name, slug }) => ({
        label: `Switch to ${name}`,
        icon: ArrowLeftRight,
        run: () => switchTo(slug),
      })),
      ...useWorkspaceActions(),
      { label: "Invitations", icon: Mail, run: opens({ name: "invitations" }) },
      ...when(readable && rights.write, { label: "Empty the trash", icon: Trash2, run: () => emptyTrash(personal) }),
    ],
    App: [
      { label: "Settings", icon: Settings, keys: "Mod+,", run: opens({ name: "settings" }) },
      { label: "Profiles", icon: User, run: opens({ name: "settings", tab: "profiles" }) },
      { label: "Personal sync", icon: RefreshCw, run: opens({ name: "settings", tab: "sync" }) },
      { label: "Google Drive", icon: Cloud, run: opens({ name: "settings", tab: "drive" }) },
      { label: "Health check and repair", icon: HeartPulse, run: opens({ name: "settings", tab: "health" }) },
      { label: "Recovery phrase", icon: KeyRound, run: opens({ name: "recovery" }) },
      ...themes.map(({ value, label, icon }) => ({ label: `Theme: ${label}`, icon, run: () => setTheme(value) })),
      { label: "Keyboard shortcuts", icon: Keyboard, keys: "Mod+/", run: opens({ name: "shortcuts" }) },
      { label: "Lock", icon: Lock, keys: "Mod+Shift+L", run: lock },
    ],
  };
}

export function useKeyedActions(): Action[] {
  return [paletteAction, ...Object.values(useActions()).flat()].filter(({ keys }) => keys);
}

export function useShortcuts(): void {
  const actions = useKeyedActions();
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const action = actions.find(({ keys = "" }) => pressed(event, keys));
    if (!action) return;
    event.preventDefault();
    // A dialog may hold a half-filled form, or a link that is shown only once.
    const busy = leaving.get() || ![undefined, "palette"].includes(dialog.get()?.name);
    if (event.repeat || (busy && action.run !== lock)) return;
    if (action !== paletteAction) closeDialog();
    action.run();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKeyDown(event);
    window.addEventListener("keydown", listener);
    return () => window.removeEventListener("keydown", listener);
  }, []);
}
