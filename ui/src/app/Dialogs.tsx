import { RecoveryDialog } from "../account/RecoveryDialog";
import { useStore } from "../controls/store";
import { ImportDialog } from "../importing/ImportDialog";
import { CopyDialog } from "../items/CopyDialog";
import { FolderDialog } from "../items/FolderDialog";
import { HistoryDialog } from "../items/HistoryDialog";
import { MoveDialog } from "../items/MoveDialog";
import { InvitationsDialog } from "../joining/InvitationsDialog";
import { JoinDialog } from "../joining/JoinDialog";
import { RequestDialog } from "../joining/RequestDialog";
import { dialog } from "../navigation/dialogs";
import { SettingsDialog } from "../settings/SettingsDialog";
import { WorkspaceDialog } from "../settings/WorkspaceDialog";
import { ShareDialog } from "../sharing/ShareDialog";
import { ReconnectDialog } from "../workspaces/ConnectForm";
import { CreateDialog } from "../workspaces/CreateDialog";
import { Palette } from "./Palette";
import { ShortcutsDialog } from "./ShortcutsDialog";

export function Dialogs() {
  const open = useStore(dialog);
  switch (open?.name) {
    case undefined:
      return null;
    case "palette":
      return <Palette />;
    case "shortcuts":
      return <ShortcutsDialog />;
    case "recovery":
      return <RecoveryDialog />;
    case "settings":
      return <SettingsDialog tab={open.tab} />;
    case "workspace":
      return <WorkspaceDialog tab={open.tab} />;
    case "share":
      return <ShareDialog tab={open.tab} />;
    case "create":
      return <CreateDialog />;
    case "reconnect":
      return <ReconnectDialog />;
    case "join":
      return <JoinDialog key={open.link} link={open.link} />;
    case "request":
      return <RequestDialog />;
    case "invitations":
      return <InvitationsDialog />;
    case "import":
      return <ImportDialog key={open.paths?.join()} paths={open.paths} />;
    case "folder":
      return <FolderDialog parent={open.parent} renaming={open.renaming} />;
    case "history":
      return <HistoryDialog item={open.item} />;
    case "move":
      return <MoveDialog item={open.item} />;
    case "copy":
      return <CopyDialog item={open.item} />;
  }
}
