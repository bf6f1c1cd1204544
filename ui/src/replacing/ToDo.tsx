import {
  Cloud,
  DatabaseBackup,
  FolderSync,
  KeyRound,
  type LucideIcon,
  Mail,
  MonitorSmartphone,
  Plug,
  Users,
} from "lucide-react";
import type { LeftToDo, ToDoKind } from "../backend/commands";
import { withoutCommands } from "../backend/failure";
import { Button } from "../controls/Button";
import { perform } from "../core/commands";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { dialog, type OpenDialog, openDialog, visitDialog } from "../navigation/dialogs";
import { serverAddress } from "../storage/servers";
import { switchTo } from "../workspaces/switching";

const icons: Record<ToDoKind, LucideIcon> = {
  api_key: KeyRound,
  mcp_server: Plug,
  storage: FolderSync,
  google: Cloud,
  invitation: Mail,
  members: Users,
  other_devices: MonitorSmartphone,
  backups: DatabaseBackup,
};

/** The list comes back afterwards, for the next thing on it. */
const visit = (place: OpenDialog) => async () => {
  await visitDialog(place);
  if (!dialog.get()) openDialog({ name: "replacement" });
};

function useShortcut({ kind, name }: LeftToDo): [label: string, run: () => unknown] | null {
  const { slug } = useWorkspace();
  const workspaces = useData("workspace.list", {}).data ?? [];
  const [workspace, namesake] = workspaces.filter((it) => it.name === name);
  const logins = useData("storage.list", {}).data?.filter(({ host }) => host === name) ?? [];
  switch (kind) {
    case "api_key":
      return ["Update key", visit({ name: "provider", provider: name, forKey: true })];
    case "mcp_server":
      return ["MCP servers", visit({ name: "settings", part: "mcp" })];
    case "google":
      return ["Open Google", () => perform("browser.open", { url: "https://myaccount.google.com/connections" })];
    case "invitation":
      return ["Invitations", visit({ name: "invitations" })];
    case "members":
      if (!workspace || namesake) return null;
      if (workspace.slug !== slug) return ["Go there", () => switchTo(workspace.slug)];
      return ["Members", visit({ name: "settings", part: "people" })];
    case "other_devices":
      return ["Show phrase", visit({ name: "recovery" })];
    case "backups":
      return ["Back up", visit({ name: "settings", part: "backup" })];
    case "storage": {
      // A synced folder's password is another program's.
      if (logins.length === 0) return null;
      const there = logins.length === 1 && workspaces.find((it) => serverAddress(it) === logins[0]?.url);
      if (there) return ["Sign in", visit({ name: "server sign-in", workspace: there.slug })];
      return ["Logins", visit({ name: "settings", part: "logins" })];
    }
  }
}

function Entry({ task }: { task: LeftToDo }) {
  const [Icon, shortcut] = [icons[task.kind], useShortcut(task)];
  return (
    <li className="flex items-start gap-2.5">
      <Icon className="mt-0.5 text-soft" />
      <p className="min-w-0 flex-1 wrap-anywhere">{withoutCommands(task.text)}</p>
      {shortcut && (
        <Button className="ml-2 w-28" onClick={shortcut[1]}>
          {shortcut[0]}
        </Button>
      )}
    </li>
  );
}

export function ToDo({ tasks }: { tasks: LeftToDo[] }) {
  return (
    <ul aria-label="Left for you to do" className="grid grid-cols-1 gap-3">
      {tasks.map((task, index) => (
        <Entry key={index} task={task} />
      ))}
    </ul>
  );
}
