import { ShieldQuestion } from "lucide-react";
import { Button } from "../controls/Button";
import { Actions } from "../controls/Form";
import { Verbatim } from "../controls/Verbatim";
import { perform } from "../core/commands";
import { useData } from "../core/queries";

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
