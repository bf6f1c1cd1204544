import { type ReactNode, useEffect, useRef } from "react";
import { desktop } from "../backend/connection";
import { Select } from "../controls/Field";
import { follower } from "../controls/following";
import { useStore } from "../controls/store";
import { changeLook, look, zooms } from "../core/look";
import { DriveSharing } from "../drive/DriveSharing";
import { Groups } from "../sharing/Groups";
import { MyProfile } from "../sharing/MyProfile";
import { People } from "../sharing/People";
import { Requests } from "../sharing/Requests";
import { rolesInBrief } from "../sharing/ShareDialog";
import { Ownership } from "../workspaces/Ownership";
import { WorkspaceSettings, WorkspaceSync } from "./WorkspaceSettings";
import { AccountSettings } from "../account/AccountSettings";
import { Button } from "../controls/Button";
import { Choice } from "../controls/Choice";
import { Dialog } from "../controls/Dialog";
import { Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { Tabs } from "../controls/Tabs";
import { useData } from "../core/queries";
import { personalSlug, useMembers, useOnSharedDrive, useWorkspace } from "../core/workspace";
import { DriveSettings } from "../drive/DriveSettings";
import { Backups } from "../exporting/Backups";
import { LocalApi } from "../integrations/LocalApi";
import { McpServers } from "../integrations/McpServers";
import { McpSnippet } from "../integrations/McpSnippet";
import { AssistantSettings } from "../models/AssistantSettings";
import { Providers } from "../models/Providers";
import { closeDialog, openDialog, type SettingsPart } from "../navigation/dialogs";
import { RecallSettings } from "../recall/RecallSettings";
import { Devices } from "../replacing/Devices";
import { KeptLogins } from "../storage/KeptLogins";
import { serverAddress } from "../storage/servers";
import { ServerSettings } from "../storage/ServerSettings";
import { ConnectForm } from "../workspaces/ConnectForm";
import { switchTo } from "../workspaces/switching";
import { whereItSyncs } from "../workspaces/SyncLine";
import { Health } from "./Health";
import { Profiles } from "./Profiles";
import { setTheme, themes, useTheme } from "./theme";

function Appearance() {
  const { personal, settings } = useWorkspace();
  const { zoom = 1 } = useStore(look);
  const zoomChoice = (
    <Select
      aria-label="Zoom"
      value={String(zoom)}
      options={zooms.map((factor) => [String(factor), `${Math.round(factor * 100)}%`])}
      onChange={(factor) => changeLook({ zoom: Number(factor) })}
    />
  );
  return (
    <>
      <Section title="Theme">
        <Choice label="Theme" value={useTheme() ?? "system"} options={themes} onChange={(theme) => setTheme(theme)} />
        {!personal && "theme" in settings && (
          <Notice>This workspace sets its own theme. Your choice applies in the others.</Notice>
        )}{" "}
      </Section>
      {desktop && <Section title="Zoom" description="On this device." action={zoomChoice} />}
    </>
  );
}

function PersonalSync() {
  const workspace = useWorkspace();
  const heading = serverAddress(workspace)
    ? { title: "Sync somewhere else" }
    : { title: "Sync your personal workspace", description: whereItSyncs(workspace) };
  return (
    <>
      <ServerSettings />
      <Section {...heading}>
        <p className="text-soft">
          With a synced copy, your recovery phrase brings everything back on a new device. What is already there is
          merged, never replaced.
        </p>
        <ConnectForm
          label={workspace.remote ? "Sync here instead" : "Turn on sync"}
          folderHint="A folder of your own. Only encrypted files are put in it."
        />
      </Section>
    </>
  );
}

/** With `sought`, the page opens at it. */
function Part({ name, sought, children }: { name: string; sought: boolean; children: ReactNode }) {
  const part = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const left = new AbortController();
    if (sought) follower(left.signal, "start")(part.current);
    return () => left.abort();
  }, [sought]);
  return (
    <div
      ref={part}
      data-part={name}
      className="grid scroll-mt-5 grid-cols-1 gap-4 not-first:-scroll-mt-px not-first:border-t not-first:pt-4 empty:hidden"
    >
      {children}
    </div>
  );
}

function usePages(): Record<string, Partial<Record<SettingsPart, ReactNode>> | false> {
  const {
    personal,
    rights: { administer },
  } = useWorkspace();
  const account = useData("account.status", {}).data;
  const me = useMembers().find((member) => member.me);
  const onSharedDrive = useOnSharedDrive();
  const toPersonal = <Button onClick={() => switchTo(personalSlug)}>Go to Personal</Button>;
  const invite = administer && <Button onClick={() => openDialog({ name: "share" })}>Invite…</Button>;
  return {
    General: { appearance: <Appearance />, assistant: <AssistantSettings /> },
    Models: { models: <Providers />, recall: <RecallSettings /> },
    Account: {
      account: account && <AccountSettings account={account} />,
      devices: <Devices />,
      profiles: personal ? (
        <Profiles />
      ) : (
        <Section title="Profiles" description="They belong to your personal workspace." action={toPersonal} />
      ),
    },
    "Sync and backup": {
      sync: personal ? <PersonalSync /> : <WorkspaceSync />,
      logins: <KeptLogins />,
      backup: <Backups />,
      drive: <DriveSettings />,
    },
    Workspace: !personal && { workspace: <WorkspaceSettings />, ownership: <Ownership /> },
    Members: !personal && {
      people: (
        <Section title="People" description={rolesInBrief} action={invite}>
          <People />
        </Section>
      ),
      requests: administer && <Requests />,
      groups: administer && (
        <Section title="Groups">
          <Groups />
        </Section>
      ),
      "drive sharing": administer && onSharedDrive && (
        <Section title="Google Drive">
          <DriveSharing />
        </Section>
      ),
      me: me && (
        <Section title="Your profile">
          <MyProfile me={me} />
        </Section>
      ),
    },
    Advanced: {
      mcp: (
        <>
          <McpServers />
          <McpSnippet />
        </>
      ),
      api: <LocalApi />,
      health: <Health />,
    },
  };
}

export function SettingsDialog({ part }: { part?: SettingsPart }) {
  const pages = Object.entries(usePages());
  const tabs = pages.map(
    ([label, parts]) =>
      parts && {
        id: label.replaceAll(" ", "-"),
        label,
        content: Object.entries(parts).map(([name, content]) => (
          <Part key={name} name={name} sought={name === part}>
            {content}
          </Part>
        )),
      },
  );
  const initial = tabs[pages.findIndex(([, parts]) => part && parts && part in parts)] || undefined;
  return (
    <Dialog width="widest" title="Settings" onClose={closeDialog}>
      <Tabs label="Settings" orientation="vertical" initial={initial?.id} tabs={tabs} />
    </Dialog>
  );
}
