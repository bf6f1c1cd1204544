import { Failure } from "../backend/failure";
import { Button } from "../controls/Button";
import { Section } from "../controls/Form";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { openDialog } from "../navigation/dialogs";
import { FollowButton } from "./FollowButton";
import { ServerCard } from "./ServerCard";
import { aboutTheTest, ServerTest } from "./ServerTest";

/** The server that the loaded workspace is on, or has moved to. */
export function ServerSettings() {
  const server = useData("storage.status", {}).data;
  const test = useCommand("storage.test");
  if (!server) return null;
  if (server.moved) {
    return (
      <Section title="The workspace has moved" description="This device has yet to follow." action={<FollowButton />}>
        <ServerCard server={server} />
      </Section>
    );
  }
  const problem = test.result?.problem;
  return (
    <Section title="Where the files are">
      <ServerCard server={server} />
      <div className="flex items-center gap-3">
        <Button disabled={test.pending} onClick={() => test.run({})}>
          Test
        </Button>
        <p className="flex-1 caption">{aboutTheTest}</p>
        <Button onClick={() => openDialog({ name: "server sign-in" })}>Change password…</Button>
      </div>
      <ServerTest test={test}>{problem && <FailureNote error={Failure.from(problem)} />}</ServerTest>
    </Section>
  );
}
