import type { StorageServer } from "../backend/commands";
import { Button } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { Section } from "../controls/Form";
import { Badge, Row } from "../controls/Row";
import { perform } from "../core/commands";
import { useData } from "../core/queries";
import { remoteName } from "../core/workspace";
import { openDialog } from "../navigation/dialogs";
import { serverAddress } from "./servers";

async function forget({ host, url }: StorageServer): Promise<void> {
  const text = "It is erased on all your devices. A workspace that needs it stops syncing until you sign in again.";
  if (await confirm({ title: `Forget the login for ${host}?`, text, accept: "Forget", danger: true }))
    await perform("storage.forget", { url });
}

function KeptLogin({ server }: { server: StorageServer }) {
  const { kind, host, url, exposed } = server;
  const workspace = useData("workspace.list", {}).data?.find((it) => serverAddress(it) === url)?.slug;
  const badges = (
    <>
      <Badge>{remoteName(kind)}</Badge>
      {exposed && <Badge warn>Plain HTTP</Badge>}
    </>
  );
  return (
    <Row title={host} badge={badges} detail={url}>
      {workspace && <Button onClick={() => openDialog({ name: "server sign-in", workspace })}>Sign in again…</Button>}
      <Button onClick={() => forget(server)}>Forget…</Button>
    </Row>
  );
}

export function KeptLogins() {
  const kept = useData("storage.list", {}).data ?? [];
  if (kept.length === 0) return null;
  return (
    <Section title="Server logins" description="They are kept in your personal workspace, where no member sees them.">
      <ul aria-label="Server logins">
        {kept.map((server) => (
          <KeptLogin key={server.url} server={server} />
        ))}
      </ul>
    </Section>
  );
}
