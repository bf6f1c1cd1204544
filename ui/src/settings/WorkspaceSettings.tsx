import { useState } from "react";
import { Button } from "../controls/Button";

import { Select, TextArea, TextField } from "../controls/Field";
import { Actions, Form, Section } from "../controls/Form";

import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useWorkspace } from "../core/workspace";

import { serverAddress } from "../storage/servers";
import { ServerSettings } from "../storage/ServerSettings";
import { ConnectForm } from "../workspaces/ConnectForm";

import { ForgetButton } from "../workspaces/Standing";
import { whereItSyncs } from "../workspaces/SyncLine";
import { setTheme, themes } from "./theme";

export function WorkspaceSettings() {
  const workspace = useWorkspace();
  const [name, setName] = useState(workspace.name);
  const [description, setDescription] = useState(workspace.description);
  const edit = useCommand("workspace.edit");
  const {
    rights: { administer },
    settings: { theme },
  } = workspace;
  const unchanged = name.trim() === workspace.name && description.trim() === workspace.description;
  const themeChoice = (
    <Select
      aria-label="Theme in this workspace"
      disabled={!administer}
      value={typeof theme === "string" ? theme : ""}
      onChange={(value) => setTheme(value || null, true)}
      options={[["", "Each member’s own"], ...themes.map(({ value, label }) => [value, label] as const)]}
    />
  );
  return (
    <>
      <Form onSubmit={() => edit.run({ name: name.trim(), description: description.trim() })}>
        <TextField
          label="Name"
          required
          disabled={!administer}
          hint={`On this device’s command line it is “${workspace.slug}”.`}
          value={name}
          onChange={setName}
        />
        <TextArea label="Description" rows={2} disabled={!administer} value={description} onChange={setDescription} />
        <FailureNote error={edit.error} />
        {administer && (
          <Actions>
            <Button type="submit" tone="primary" disabled={unchanged} busy={edit.pending}>
              Save
            </Button>
          </Actions>
        )}
      </Form>
      <Section
        title="Theme"
        description="Overrides each member’s own setting while they are here."
        action={themeChoice}
      />
    </>
  );
}

export function WorkspaceSync() {
  const workspace = useWorkspace();
  const moving = workspace.rights.administer ? " Any other place moves the workspace there for every member." : "";
  const onServer = !!serverAddress(workspace);
  const heading = onServer
    ? { title: "Use another place", description: moving.trim() }
    : { title: "Where the files are", description: whereItSyncs(workspace) };
  return (
    <>
      <ServerSettings />
      <Section {...heading}>
        <ConnectForm
          label="Use this place"
          folderHint={
            onServer ? "Such as your Dropbox." : `If the folder has moved on this device, say where it is now.${moving}`
          }
        />
      </Section>
      {workspace.status === "active" && (
        <Section
          title="This device"
          description="If the files are out of reach for good, you can drop your copy."
          action={<ForgetButton />}
        />
      )}
    </>
  );
}
