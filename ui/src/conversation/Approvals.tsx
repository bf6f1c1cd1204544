import { ShieldQuestion } from "lucide-react";
import { useEffect } from "react";
import { loadedWorkspace, onEvent } from "../backend/connection";
import { Button } from "../controls/Button";
import { Actions } from "../controls/Form";
import { toast } from "../controls/toasts";
import { Verbatim } from "../controls/Verbatim";
import { perform } from "../core/commands";
import { useData } from "../core/queries";
import { reveal, route } from "../navigation/route";

/** A reply that waits where the person is not looking would otherwise wait unnoticed. */
export function useApprovalToasts(): void {
  useEffect(
    () =>
      onEvent((event) => {
        if (event.type !== "approval" || event.approval.conversation === route.get().opened?.id) return;
        const { conversation: id, workspace } = event.approval;
        const action = { label: "Open", run: () => reveal({ id, kind: "conversation" }) };
        if (workspace === loadedWorkspace()) toast({ text: "A reply is waiting for your approval.", action });
        else toast({ text: `A reply in the workspace “${workspace}” is waiting for your approval.`, stays: true });
      }),
    [],
  );
}

/** The tool calls that a reply is waiting on. */
export function Approvals({ conversation }: { conversation: string }) {
  const waiting = useData("chat.approvals", {}).data?.filter((approval) => approval.conversation === conversation);
  return waiting?.map(({ id, action, arguments: given }) => (
    <section
      key={id}
      aria-label="Approval needed"
      className="grid grid-cols-1 gap-2 rounded-xl border border-accent bg-tint p-3"
    >
      <p role="status" className="flex gap-2 font-medium wrap-anywhere">
        <ShieldQuestion className="mt-0.5 text-accent" />
        <span>
          The model asks: <bdi>{action}</bdi>
        </span>
      </p>
      <Verbatim label="Arguments" text={JSON.stringify(given, null, 2)} className="max-h-[18vh]" />
      <Actions>
        <Button onClick={() => perform("chat.approve", { id, allow: false })}>Refuse</Button>
        <Button tone="primary" onClick={() => perform("chat.approve", { id, allow: true })}>
          Allow
        </Button>
      </Actions>
    </section>
  ));
}
