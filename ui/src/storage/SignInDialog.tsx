import type { StorageStatus } from "../backend/commands";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Actions, Form } from "../controls/Form";
import { toast } from "../controls/toasts";
import { useCommand } from "../core/commands";
import { FailureNote, TaskFeedback } from "../core/Feedback";
import { useData } from "../core/queries";
import { closeDialog, type ServerSignIn } from "../navigation/dialogs";
import { Fingerprint } from "./Fingerprint";
import { ServerCard } from "./ServerCard";
import { useLogin } from "./useLogin";

const wordings = {
  move: {
    title: "Follow the workspace",
    description: "It has moved to this server. Sign in only if you know the server, because it gets your password.",
    accept: "Sign in and follow",
  },
  certificate: {
    title: "Trust this certificate?",
    description: "It does not verify. Trust it only if the server’s own settings show the same fingerprint.",
    accept: "It matches, trust it",
  },
  login: {
    title: "Sign in to the server",
    description: "If you are changing the password, do that on the server first. Your other devices get it from here.",
    accept: "Sign in",
  },
};

function SignInForm({ server, workspace, fingerprint }: ServerSignIn & { server: StorageStatus }) {
  const { host, moved } = server;
  const signIn = useCommand("storage.sign_in", { workspace });
  const login = useLogin(server, { required: true, autoFocus: true, renews: !moved });
  // After a move, the certificate that failed is the old server's.
  const certificate = moved || signIn.error?.remedy?.action === "storage_login" ? undefined : fingerprint;
  const { accept, ...heading } = wordings[moved ? "move" : certificate ? "certificate" : "login"];

  async function submit() {
    if (!(await login.send((given) => signIn.attempt({ host, trust_certificate: certificate, ...given })))) return;
    toast({ text: `Signed in to ${host}.` });
    closeDialog();
  }

  return (
    <Dialog {...heading} onClose={closeDialog}>
      <Form onSubmit={submit}>
        <ServerCard server={server} />
        {certificate ? <Fingerprint fingerprint={certificate} /> : login.fields}
        <TaskFeedback task={signIn} waiting="Signing in…" mends={false} />
        <Actions>
          <Button onClick={closeDialog}>Cancel</Button>
          <Button type="submit" tone="primary" disabled={signIn.pending}>
            {accept}
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}

/** Gives a workspace's server a new login, or trusts its new certificate. */
export function SignInDialog({ workspace, fingerprint }: ServerSignIn) {
  const { data: server, error, isPending } = useData("storage.status", {}, { workspace });
  // A move may arrive while the person types, and what they typed is not for that server.
  if (server) return <SignInForm key={server.host} server={server} workspace={workspace} fingerprint={fingerprint} />;
  if (isPending) return null;
  return (
    <Dialog
      title={wordings.login.title}
      description={!error && "This workspace is not on a WebDAV or S3 server."}
      onClose={closeDialog}
    >
      <FailureNote error={error} mends={false} />
    </Dialog>
  );
}
