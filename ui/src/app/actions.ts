import {
  ArrowLeftRight,
  Braces,
  Brain,
  Cloud,
  Command,
  Database,
  DatabaseBackup,
  Download,
  GitCompareArrows,
  HeartPulse,
  Keyboard,
  KeyRound,
  Lock,
  type LucideIcon,
  Mail,
  Plug,
  RefreshCw,
  Search,
  Settings,
  Sparkles,
  TextSearch,
  Trash2,
  User,
  Users,
} from "lucide-react";
import { useEffect, useEffectEvent } from "react";
import { lock } from "../account/lock";
import { pressed } from "../controls/keys";
import type { Action } from "../controls/Menu";
import { perform } from "../core/commands";
import { useData } from "../core/queries";
import { isReadable, useWorkspace } from "../core/workspace";
import { flushDrafts } from "../drafts/drafts";
import { emptyTrash } from "../items/actions";
import { builtInActions, creationActions, temporaryChatAction } from "../items/creation";
import { showPrivateArea } from "../items/folders";
import { closeDialog, dialog, type OpenDialog, openDialog } from "../navigation/dialogs";
import { show } from "../navigation/route";
import { startSearch } from "../search/SearchPane";
import { setTheme, themes } from "../settings/theme";
import { useWorkspaceActions } from "../workspaces/Switcher";
import { leaving, switchTo } from "../workspaces/switching";
import { activityPlace, assistantPlaces, contentPlaces, type Place } from "./places";

export const paletteAction: Action = {
  label: "Command palette",
  icon: Command,
  keys: "Mod+K",
  run: () => (dialog.get()?.name === "palette" ? closeDialog() : openDialog({ name: "palette" })),
};

const opens = (next: OpenDialog) => () => openDialog(next);
const when = (condition: boolean, ...actions: Action[]) => (condition ? actions : []);

const goTo = ({ view, ...place }: Place): Action => ({ ...place, run: () => show(view) });
const setting = (label: string, icon: LucideIcon, tab: string) => ({
  label,
  icon,
  run: opens({ name: "settings", tab }),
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
      { label: "Search", icon: Search, keys: "Mod+F", run: startSearch },
      ...contentPlaces.map((place, index) => ({ ...goTo(place), keys: `Mod+${index + 1}` })),
      ...assistantPlaces.map(goTo),
      ...when(!personal && rights.write, { label: "Private area", icon: Lock, run: showPrivateArea }),
      { label: "Conflicts", icon: GitCompareArrows, run: () => show({ type: "conflicts" }) },
      ...when(!personal, goTo(activityPlace)),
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
      ...when(readable && !personal && rights.administer, {
        label: "Groups",
        icon: Users,
        run: opens({ name: "share", tab: "groups" }),
      }),
      ...when(readable, { label: "Query the tables", icon: Database, run: opens({ name: "query" }) }),
      { label: "Export this workspace", icon: Download, run: opens({ name: "export" }) },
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
      { label: "Choose a model", icon: Sparkles, keys: "Mod+Shift+M", run: opens({ name: "model" }) },
      setting("Model providers and API keys", Sparkles, "models"),
      setting("Assistant settings: titles, facts and sampling", Brain, "assistant"),
      setting("Recall settings: conversations, providers and meaning", TextSearch, "recall"),
      setting("Profiles", User, "profiles"),
      setting("Personal sync", RefreshCw, "sync"),
      setting("Google Drive", Cloud, "drive"),
      setting("Back up or restore", DatabaseBackup, "backup"),
      setting("MCP servers and snippet", Plug, "mcp"),
      setting("Local API and tokens", Braces, "api"),
      setting("Health check and repair", HeartPulse, "health"),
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
