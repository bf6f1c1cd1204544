import { Check, ChevronsUpDown, Hand, Link, Lock, Mail, Plus, Settings2, User } from "lucide-react";
import type { Workspace } from "../backend/commands";
import { type Action, Menu, MenuActions, MenuEntry, MenuSeparator } from "../controls/Menu";
import { Badge, initialOf } from "../controls/Row";
import { capitalised, counted, Time } from "../controls/wording";
import { useData } from "../core/queries";
import { audience, useWorkspace } from "../core/workspace";
import { openDialog } from "../navigation/dialogs";
import { leaveBy, switchTo } from "./switching";

export function Emblem({ name, personal }: { name: string; personal?: boolean }) {
  return (
    <span
      aria-hidden
      className={`grid size-8 shrink-0 place-items-center font-semibold ${personal ? "rounded-full bg-ink text-canvas" : "rounded-lg bg-accent text-on-accent"}`}
    >
      {personal ? <Lock /> : initialOf(name)}
    </span>
  );
}

function useInvitationCount(): number {
  return useData("invitation.list", {}).data?.filter(({ status }) => status === "pending").length ?? 0;
}

export function useWorkspaceActions(): Action[] {
  const { personal } = useWorkspace();
  const invitations = useInvitationCount();
  const profiles = useData("profile.list", {}, { enabled: personal }).data ?? [];
  return [
    ...profiles
      .filter(({ active }) => !active)
      .map(({ name }) => ({
        label: `Switch to profile ${name}`,
        icon: User,
        run: () => leaveBy("profile.switch", { name }),
      })),
    ...(personal
      ? []
      : [
          {
            label: "Workspace settings",
            icon: Settings2,
            run: () => openDialog({ name: "settings", part: "workspace" }),
          },
        ]),
    { label: "New shared workspace", icon: Plus, run: () => openDialog({ name: "create" }) },
    { label: "Join with a link", icon: Link, run: () => openDialog({ name: "join" }) },
    { label: "Ask to join", icon: Hand, run: () => openDialog({ name: "request" }) },
    {
      label: invitations > 0 ? `Invitations (${invitations})` : "Invitations",
      icon: Mail,
      run: () => openDialog({ name: "invitations" }),
    },
  ];
}

function Entry({ workspace, current }: { workspace: Workspace; current: boolean }) {
  const { name, personal, status, role, last_sync } = workspace;
  return (
    <MenuEntry run={() => current || switchTo(workspace.slug)}>
      <Emblem {...workspace} />
      <span className="min-w-0 flex-1 py-1.5" title={workspace.description}>
        <span className="block truncate font-medium">
          <bdi>{name}</bdi>
        </span>
        <span className="caption block truncate">
          {personal ? audience(workspace) : capitalised(role)}
          {last_sync && (
            <>
              {" "}
              · synced <Time at={last_sync} />
            </>
          )}
        </span>
      </span>
      {status !== "active" && <Badge warn>{capitalised(status)}</Badge>}
      {current && <Check aria-label="Open now" className="text-accent" />}
    </MenuEntry>
  );
}

/** A `compact` one is only the emblem. */
export function Switcher({ compact }: { compact: boolean }) {
  const invitations = useInvitationCount();
  const workspace = useWorkspace();
  const workspaces = useData("workspace.list", {}).data ?? [];
  const profiles = useData("profile.list", {}, { enabled: workspace.personal }).data ?? [];
  const profile = profiles.length > 1 ? profiles.find(({ active }) => active)?.name : undefined;
  const trigger = (
    <button
      type="button"
      title={compact ? `${workspace.name} · ${audience(workspace)}` : undefined}
      className={`relative flex min-w-0 items-center gap-2.5 rounded-lg text-start hover:bg-hover ${compact ? "my-1.5" : "flex-1 p-1.5"}`}
    >
      {" "}
      <Emblem {...workspace} />{" "}
      <span className={compact ? "sr-only" : "min-w-0 flex-1"}>
        <span className="sr-only">Switch workspace: </span>
        <span className="block truncate font-semibold">
          <bdi>{workspace.name}</bdi>
        </span>
        <span className="caption block truncate">
          {audience(workspace)}
          {profile && (
            <>
              {" "}
              · <bdi>{profile}</bdi>
            </>
          )}
        </span>
      </span>
      {invitations > 0 && (
        <span
          role="img"
          aria-label={counted(invitations, "invitation")}
          className={`size-2 shrink-0 rounded-full bg-warn ${compact ? "absolute -top-0.5 -right-0.5" : ""}`}
        />
      )}
      {!compact && <ChevronsUpDown className="size-3.5 text-soft" />}
    </button>
  );
  return (
    <Menu trigger={trigger} align="start">
      {workspaces.map((entry) => (
        <Entry key={entry.slug} workspace={entry} current={entry.slug === workspace.slug} />
      ))}
      <MenuSeparator />
      <MenuActions actions={useWorkspaceActions()} />
    </Menu>
  );
}
