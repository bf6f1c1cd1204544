import { AccessDialog } from "../access/AccessDialog";
import { RecoveryDialog } from "../account/RecoveryDialog";
import { AgentPicker } from "../automation/AgentPicker";
import { RoutineAttachPicker } from "../automation/RoutineAttachments";
import { useStore } from "../controls/store";
import { ChatAttachPicker } from "../conversation/ChatAttachPicker";
import { AnotherModelPicker, CompareDialog } from "../conversation/CompareDialog";
import { PromptDialog } from "../conversation/PromptDialog";
import { SamplingDialog } from "../conversation/SamplingDialog";
import { ExportDialog } from "../exporting/ExportDialog";
import { AddFileDialog } from "../files/AddFileDialog";
import { AttachmentDialog } from "../files/AttachmentDialog";
import { SaveFileDialog } from "../files/SaveFileDialog";
import { ImportDialog } from "../importing/ImportDialog";
import { CopyDialog } from "../items/CopyDialog";

import { HistoryDialog } from "../items/HistoryDialog";
import { MoveDialog } from "../items/MoveDialog";
import { FolderDialog, RenameDialog } from "../items/NameDialogs";
import { StartersDialog } from "../items/StartersDialog";
import { InvitationsDialog } from "../joining/InvitationsDialog";
import { JoinDialog } from "../joining/JoinDialog";
import { RequestDialog } from "../joining/RequestDialog";
import { ProviderDialog } from "../models/ProviderEditor";
import { dialog } from "../navigation/dialogs";
import { FollowDialog } from "../replacing/FollowDialog";
import { LostDeviceDialog } from "../replacing/LostDeviceDialog";
import { NewPhraseDialog, phraseIsDue } from "../replacing/NewPhraseDialog";
import { ReplacementDialog } from "../replacing/ReplacementDialog";
import { SettingsDialog } from "../settings/SettingsDialog";

import { ShareDialog } from "../sharing/ShareDialog";
import { SignInDialog } from "../storage/SignInDialog";
import { QueryDialog } from "../tables/QueryDialog";
import { ReconnectDialog } from "../workspaces/ConnectForm";
import { CreateDialog } from "../workspaces/CreateDialog";
import { LocateDialog } from "../workspaces/LocateDialog";
import { ModelDialog } from "./ModelDialog";
import { Palette } from "./Palette";
import { ShortcutsDialog } from "./ShortcutsDialog";

export function Dialogs() {
  const open = useStore(dialog);
  if (useStore(phraseIsDue)) return <NewPhraseDialog />;
  switch (open?.name) {
    case undefined:
      return null;
    case "palette":
      return <Palette />;
    case "shortcuts":
      return <ShortcutsDialog />;
    case "recovery":
      return <RecoveryDialog />;
    case "lost device":
      return <LostDeviceDialog />;
    case "replacement":
      return <ReplacementDialog warnings={open.warnings} />;
    case "follow":
      return <FollowDialog />;
    case "settings":
      return <SettingsDialog key={open.part} part={open.part} />;
    case "provider":
      return <ProviderDialog name={open.provider} forKey={open.forKey} onSaved={open.onSaved} />;
    case "locate":
      return <LocateDialog />;
    case "server sign-in":
      return <SignInDialog workspace={open.workspace} fingerprint={open.fingerprint} />;
    case "share":
      return <ShareDialog />;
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
      return <FolderDialog parent={open.parent} />;
    case "rename":
      return <RenameDialog item={open.item} />;
    case "history":
      return <HistoryDialog item={open.item} />;
    case "move":
      return <MoveDialog items={open.items} />;
    case "copy":
      return <CopyDialog item={open.item} />;
    case "access":
      return <AccessDialog item={open.item} />;
    case "export":
      return <ExportDialog item={open.item} />;
    case "file":
      return <AddFileDialog key={open.paths?.join()} paths={open.paths} replacing={open.replacing} />;
    case "attachment":
      return <AttachmentDialog file={open.file} title={open.title} />;
    case "save file":
      return <SaveFileDialog file={open.file} title={open.title} />;
    case "query":
      return <QueryDialog table={open.table} />;
    case "starters":
      return <StartersDialog kind={open.kind} />;
    case "model":
      return <ModelDialog />;
    case "another model":
      return <AnotherModelPicker compared={open.compared} comparing={open.comparing} />;
    case "compare":
      return <CompareDialog compared={open.compared} />;
    case "attach to routine":
      return <RoutineAttachPicker routine={open.routine} />;
    case "attach":
      return <ChatAttachPicker conversation={open.conversation} />;
    case "sampling":
      return <SamplingDialog conversation={open.conversation} />;
    case "prompt":
      return <PromptDialog ask={open.ask} />;
    case "run agent":
      return <AgentPicker conversation={open.item.id} />;
  }
}
