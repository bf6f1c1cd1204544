import { Lock } from "lucide-react";
import { AccountSettings } from "../account/AccountSettings";
import { Button } from "../controls/Button";
import { Choice } from "../controls/Choice";
import { Dialog } from "../controls/Dialog";
import { Section } from "../controls/Form";
import { EmptyState, Notice } from "../controls/Notice";
import { Tabs } from "../controls/Tabs";
import { useData } from "../core/queries";
import { personalSlug, useWorkspace } from "../core/workspace";
import { DriveSettings } from "../drive/DriveSettings";
import { Backups } from "../exporting/Backups";
import { LocalApi } from "../integrations/LocalApi";
import { McpServers } from "../integrations/McpServers";
import { McpSnippet } from "../integrations/McpSnippet";
import { AssistantSettings } from "../models/AssistantSettings";
import { Providers } from "../models/Providers";
import { closeDialog } from "../navigation/dialogs";
import { RecallSettings } from "../recall/RecallSettings";
import { ConnectForm } from "../workspaces/ConnectForm";
import { switchTo } from "../workspaces/switching";
import { whereItSyncs } from "../workspaces/SyncLine";
import { Health } from "./Health";
import { Profiles } from "./Profiles";
import { setTheme, themes, useTheme } from "./theme";

function Appearance() {
  const { personal, settings } = useWorkspace();
  return (
    <Section title="Theme">
      <Choice label="Theme" value={useTheme() ?? "system"} options={themes} onChange={(theme) => setTheme(theme)} />
      {!personal && "theme" in settings && (
        <Notice>This workspace sets its own theme. Your choice applies in the others.</Notice>
      )}
    </Section>
  );
}

function PersonalSync() {
  const workspace = useWorkspace();
  return (
    <Section title="Sync your personal workspace" description={whereItSyncs(workspace)}>
      <p className="text-soft">
        With a synced copy, your recovery phrase brings everything back on a new device. What is already there is
        merged, never replaced.
      </p>
      <ConnectForm
        label={workspace.remote ? "Sync here instead" : "Turn on sync"}
        folderHint="A folder of your own. Only encrypted files are put in it."
      />
    </Section>
  );
}

export function SettingsDialog({ tab }: { tab?: string }) {
  const { personal } = useWorkspace();
  const account = useData("account.status", {}).data;
  const notHere = (
    <EmptyState icon={Lock} title="This belongs to your personal workspace">
      <Button onClick={() => switchTo(personalSlug)}>Go to Personal</Button>
    </EmptyState>
  );
  return (
    <Dialog width="widest" title="Settings" onClose={closeDialog}>
      <Tabs
        label="Settings"
        orientation="vertical"
        initial={tab}
        tabs={[
          { id: "account", label: "Account", content: account && <AccountSettings account={account} /> },
          { id: "appearance", label: "Appearance", content: <Appearance /> },
          { id: "models", label: "Models", content: <Providers /> },
          { id: "assistant", label: "Assistant", content: <AssistantSettings /> },
          { id: "recall", label: "Recall", content: <RecallSettings /> },
          { id: "profiles", label: "Profiles", content: personal ? <Profiles /> : notHere },
          { id: "sync", label: "Personal sync", content: personal ? <PersonalSync /> : notHere },
          { id: "drive", label: "Google Drive", content: <DriveSettings /> },
          { id: "backup", label: "Export and backup", content: <Backups /> },
          {
            id: "mcp",
            label: "MCP",
            content: (
              <>
                <McpServers />
                <McpSnippet />
              </>
            ),
          },
          { id: "api", label: "Local API", content: <LocalApi /> },
          { id: "health", label: "Health", content: <Health /> },
        ]}
      />
    </Dialog>
  );
}
