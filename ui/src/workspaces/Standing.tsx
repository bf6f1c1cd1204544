import { Archive, Hourglass, Trash2, UserX } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { withoutCommands } from "../backend/failure";
import { Button } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { EmptyState, Notice } from "../controls/Notice";
import { toast, withdrawToast } from "../controls/toasts";
import { counted } from "../controls/wording";
import { perform, useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";
import { useData } from "../core/queries";
import { RemedyButton } from "../core/Remedy";
import { personalSlug, useWorkspace } from "../core/workspace";
import { flushDrafts } from "../drafts/drafts";
import { PickButton, PickFeedback } from "../drive/Picking";
import { signingIn } from "../drive/SignIn";
import { openDialog } from "../navigation/dialogs";
import { FollowButton, useUnfollowedHost } from "../storage/FollowButton";
import { leaveBy, switchTo } from "./switching";

export function ForgetButton() {
  const { name } = useWorkspace();
  async function forget() {
    const text =
      "This device’s copy is deleted. Work of yours that was not sent is first saved to your personal workspace. Other members keep theirs.";
    if (await confirm({ title: `Remove “${name}” from this device?`, text, accept: "Remove", danger: true }))
      await leaveBy("workspace.forget", {});
  }
  return (
    <Button tone="danger" onClick={forget}>
      Remove from this device
    </Button>
  );
}

export function SafetyCode({ code }: { code: string }) {
  return <span className="font-mono font-medium text-ink">{code}</span>;
}

/** Stands in for the content of a workspace that cannot be read. */
export function ClosedWorkspace() {
  const { status, notice, rights, safety_code } = useWorkspace();
  const toPersonal = <Button onClick={() => switchTo(personalSlug)}>Go to Personal</Button>;
  if (status === "archived") {
    return (
      <EmptyState
        icon={Archive}
        title="This workspace is archived"
        text={notice ?? "Nothing in it is lost. An admin can bring it back."}
      >
        {toPersonal}
        {rights.administer && (
          <Button tone="primary" onClick={() => perform("workspace.unarchive", {})}>
            Unarchive
          </Button>
        )}
      </EmptyState>
    );
  }
  if (status === "requested") {
    const text = (
      <>
        An admin must approve your request. Tell them this safety code in person or on a call, so they know that it is
        you.
        <span className="mt-3 block text-lg">
          <SafetyCode code={safety_code ?? ""} />
        </span>
      </>
    );
    return (
      <EmptyState icon={Hourglass} title="Waiting for approval" text={text}>
        <ForgetButton />
        <Button tone="primary" onClick={() => perform("sync.now", {})}>
          Check again
        </Button>
      </EmptyState>
    );
  }
  const deleted = status === "deleted";
  return (
    <EmptyState
      icon={deleted ? Trash2 : UserX}
      title={deleted ? "This workspace was deleted" : "You are no longer a member"}
      text={notice ?? "Any work of yours that was not sent is in your personal workspace."}
    >
      <ForgetButton />
      {toPersonal}
    </EmptyState>
  );
}

async function saveUnsent(): Promise<void> {
  await flushDrafts();
  const saved = await perform("workspace.save_unsent", {});
  if (saved) toast({ text: `${counted(saved.count, "item")} saved to your personal workspace.` });
}

/** `children` show what its buttons have set going. */
function Problem({ message, actions, children }: { message: string; actions?: ReactNode; children?: ReactNode }) {
  const { dataUpdatedAt } = useData("sync.status", {});
  // Every failed command has the status read again, and its toast need not repeat the banner.
  useEffect(() => withdrawToast(message), [message, dataUpdatedAt]);
  return (
    <>
      <Notice bar tone="warn" actions={actions}>
        {message}
      </Notice>
      <div className="grid max-h-[50vh] shrink-0 grid-cols-1 gap-3 overflow-y-auto border-t p-4 empty:hidden">
        {children}
      </div>
    </>
  );
}

function DriveProblem({ message, lost }: { message: string; lost: boolean }) {
  const pick = useCommand("drive.pick");
  const actions = (
    <>
      <PickButton pick={pick} />
      {lost && <Button onClick={saveUnsent}>Save unsent work</Button>}
      {lost && <ForgetButton />}
    </>
  );
  return (
    <Problem message={message} actions={actions}>
      <PickFeedback pick={pick} />
    </Problem>
  );
}

function SignInProblem({ message }: { message: string }) {
  const login = useCommand("drive.login");
  const actions = (
    <>
      <Button disabled={login.pending} onClick={() => login.run({})}>
        Sign in again
      </Button>
      <DriveSettingsButton />
    </>
  );
  return (
    <Problem message={message} actions={actions}>
      <TaskFeedback task={login} waiting={signingIn} />
    </Problem>
  );
}

function DriveSettingsButton() {
  return <Button onClick={() => openDialog({ name: "settings", part: "drive" })}>Google settings…</Button>;
}

/** What needs a decision from the person, in a workspace that can still be read. */
export function StandingBanner() {
  const { status, notice, remote } = useWorkspace();
  const problem = useData("sync.status", {}).data?.problem;
  const message = problem ? withoutCommands(problem.message) : "";
  const hasClient = useData("drive.status", {}, { enabled: remote?.kind === "drive" }).data?.has_client;
  const movedTo = useUnfollowedHost();
  // A sync that was asked for tells of its failure in a toast, which must not outlast the problem.
  useEffect(() => () => withdrawToast(message), [message]);
  if (status === "frozen") {
    const frozen =
      "Ownership was given to two people at once, so members and settings can no longer change. Copy the content to a new workspace.";
    return <Problem message={notice ?? frozen} />;
  }
  if (movedTo && problem?.code !== "account_replaced") {
    const moved = `This workspace has moved to ${movedTo}. Until you follow, you and the others miss each other’s changes.`;
    return <Problem message={moved} actions={<FollowButton />} />;
  }
  if (problem?.remedy) return <Problem message={message} actions={<RemedyButton remedy={problem.remedy} />} />;
  switch (problem?.code) {
    case "access_lost":
    case "picker_needed":
      return <DriveProblem message={message} lost={problem.code === "access_lost"} />;
    // It concerns every workspace, and has a banner of its own.
    case "account_replaced":
      return null;
    case "newer_format":
      return <Problem message={message} />;
    case "google_client_needed":
      return <Problem message={message} actions={<DriveSettingsButton />} />;
    case "google_sign_in_needed":
    case "google_scope_needed":
      return <SignInProblem message={message} />;
    default:
      if (problem?.needs_action)
        return <Problem message={message} actions={remote?.kind === "drive" && hasClient && <DriveSettingsButton />} />;
      return (
        notice && (
          <Notice bar actions={<Button onClick={() => perform("workspace.dismiss_notice", {})}>Dismiss</Button>}>
            {notice}
          </Notice>
        )
      );
  }
}
