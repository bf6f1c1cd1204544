import {
  ArrowLeftRight,
  Braces,
  Brain,
  Cloud,
  Command,
  Database,
  DatabaseBackup,
  Download,
  Activity,
  GitCompareArrows,
  HeartPulse,
  Inbox,
  ListChecks,
  PanelLeft,
  ScanSearch,
  ZoomIn,
  ZoomOut,
  Keyboard,
  KeyRound,
  Laptop,
  Lock,
  type LucideIcon,
  Plug,
  RefreshCw,
  Search,
  Settings,
  ShieldAlert,
  Sparkles,
  TextSearch,
  Trash2,
  User,
  Users,
} from "lucide-react";
import { useEffect, useEffectEvent } from "react";
import { lock } from "../account/lock";
import { desktop } from "../backend/connection";
import { pressed } from "../controls/keys";
import type { Action } from "../controls/Menu";
import { perform } from "../core/commands";
import { startFinding } from "../core/finding";
import { changeLook, look, zoomBy } from "../core/look";
import { useData } from "../core/queries";
import { isReadable, useWorkspace } from "../core/workspace";
import { flushDrafts } from "../drafts/drafts";
import { emptyTrash } from "../items/actions";
import { builtInActions, creationActions, temporaryChatAction } from "../items/creation";
import { showPrivateArea } from "../items/folders";
import { libraryKinds, listingOf } from "../items/views";
import { closeDialog, dialog, type OpenDialog, openDialog, type SettingsPart } from "../navigation/dialogs";
import { type ItemsView, route, show, type View } from "../navigation/route";
import { startSearch } from "../search/hits";
import { setTheme, themes } from "../settings/theme";
import { useWorkspaceActions } from "../workspaces/Switcher";
import { leaving, switchTo } from "../workspaces/switching";

export const paletteAction: Action = {
  label: "Command palette",
  icon: Command,
  keys: "Mod+K",
  run: () => (dialog.get()?.name === "palette" ? closeDialog() : openDialog({ name: "palette" })),
};

export const searchAction: Action = { label: "Search", icon: Search, keys: "Mod+Shift+F", run: startSearch };

/** With no item open, it searches them all. */
function findHere(): void {
  const { view, opened } = route.get();
  if (opened && view.type !== "conflicts") startFinding();
  else startSearch();
}

const zoomActions: Action[] = [
  { label: "Zoom in", icon: ZoomIn, keys: "Mod+=", run: () => zoomBy(1) },
  { label: "Zoom out", icon: ZoomOut, keys: "Mod+-", run: () => zoomBy(-1) },
  { label: "Zoom to the usual size", icon: Search, keys: "Mod+0", run: () => changeLook({ zoom: 1 }) },
];

const opens = (next: OpenDialog) => () => openDialog(next);
const when = (condition: boolean, ...actions: Action[]) => (condition ? actions : []);

const goTo = (label: string, icon: LucideIcon, view: View, keys?: string): Action => ({
  label,
  icon,
  keys,
  run: () => show(view),
});
const list = (view: ItemsView, keys?: string) => goTo(listingOf(view).title, listingOf(view).icon, view, keys);
const setting = (label: string, icon: LucideIcon, part: SettingsPart) => ({
  label,
  icon,
  run: opens({ name: "settings", part }),
});

/** All that can be done from anywhere, by the heading under which the palette lists it. */
export function useActions(): Record<string, Action[]> {
  const workspace = useWorkspace();
  const { personal, rights, remote } = workspace;
  const readable = isReadable(workspace);
  const others = useData("workspace.list", {}).data?.filter(({ slug }) => slug !== workspace.slug) ?? [];
  return {
    Create: rights.write
      ? when(readable, ...creationActions(personal), ...["prompt", "agent"].flatMap(builtInActions))
      : when(readable, temporaryChatAction),
    "Go to": when(
      readable,
      searchAction,
      { label: "Find in this item", icon: ScanSearch, keys: "Mod+F", run: findHere },
      list({ type: "all" }, "Mod+1"),
      ...libraryKinds.map((value) => list({ type: "kind", value })),
      list({ type: "archived" }),
      list({ type: "trash" }),
      list({ type: "instructions" }, "Mod+2"),
      goTo("Memory", Brain, { type: "memory" }),
      list({ type: "automations" }),
      goTo("Runs of agents and routines", ListChecks, { type: "jobs" }),
      ...when(!personal && rights.write, { label: "Private area", icon: Lock, run: showPrivateArea }),
      ...when(
        !personal,
        goTo("Inbox", Inbox, { type: "inbox" }, "Mod+3"),
        goTo("Activity", Activity, { type: "activity" }),
      ),
      goTo("Conflicts", GitCompareArrows, { type: "conflicts" }),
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
      ...when(
        readable && !personal && rights.administer,
        setting("Groups", Users, "groups"),
        setting("Requests to join", Users, "requests"),
      ),
      ...when(readable, { label: "Query the tables", icon: Database, run: opens({ name: "query" }) }),
      { label: "Export this workspace", icon: Download, run: opens({ name: "export" }) },
      ...others.map(({ name, slug }) => ({
        label: `Switch to ${name}`,
        icon: ArrowLeftRight,
        run: () => switchTo(slug),
      })),
      ...useWorkspaceActions(),

      ...when(readable && rights.write, { label: "Empty the trash", icon: Trash2, run: () => emptyTrash(personal) }),
    ],
    App: [
      { label: "Settings", icon: Settings, keys: "Mod+,", run: opens({ name: "settings" }) },
      { label: "Choose a model", icon: Sparkles, keys: "Mod+Shift+M", run: opens({ name: "model" }) },
      setting("Model providers and API keys", Sparkles, "models"),
      setting("Assistant settings: titles, facts and sampling", Brain, "assistant"),
      setting("Recall settings: chats, providers and meaning", TextSearch, "recall"),
      setting("Profiles", User, "profiles"),
      setting("Sync settings", RefreshCw, "sync"),
      setting("Google Drive", Cloud, "drive"),
      setting("Back up or restore", DatabaseBackup, "backup"),
      setting("MCP servers and snippet", Plug, "mcp"),
      setting("Local API and tokens", Braces, "api"),
      setting("Health check and repair", HeartPulse, "health"),
      { label: "Recovery phrase", icon: KeyRound, run: opens({ name: "recovery" }) },
      setting("Devices", Laptop, "devices"),
      { label: "I lost a device", icon: ShieldAlert, run: opens({ name: "lost device" }) },
      ...themes.map(({ value, label, icon }) => ({ label: `Theme: ${label}`, icon, run: () => setTheme(value) })),
      {
        label: "Collapse or show the sidebar",
        icon: PanelLeft,
        keys: "Mod+\\",
        run: () => changeLook({ collapsed: !look.get().collapsed }),
      },
      ...when(!!desktop, ...zoomActions),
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
    if (zoomActions.includes(action)) return void action.run();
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
