import { Laptop } from "lucide-react";
import type { ProviderInfo } from "../backend/commands";
import { Button } from "../controls/Button";
import { Row } from "../controls/Row";
import { listed } from "../controls/wording";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";

type LocalServersProps = { taken: string[]; busy: boolean; onUse: (server: ProviderInfo) => unknown };

/** Nothing is looked for until the person asks. */
export function LocalServers({ taken, busy, onUse }: LocalServersProps) {
  const look = useCommand("provider.find_local");
  const found = look.result?.filter(({ name }) => !taken.includes(name));
  return (
    <div className="border-t pt-3">
      <div className="flex items-center gap-2.5">
        <Laptop className="text-soft" />
        <p role="status" className="flex-1 text-soft">
          {found?.length === 0 ? "None was found. Start its server, and look again." : "Running Ollama or LM Studio?"}
        </p>
        <Button busy={look.pending} onClick={() => look.run({})}>
          {found ? "Look again" : "Look on this computer"}
        </Button>
      </div>
      <FailureNote error={look.error} />
      <ul className="empty:hidden">
        {found?.map((server, index) => (
          <Row
            key={server.name}
            title={server.name}
            detail={listed(server.chat_models.slice(0, 4)) || "It has no model to chat with yet."}
          >
            <Button
              tone="primary"
              autoFocus={index === 0}
              disabled={busy || server.chat_models.length === 0}
              onClick={() => onUse(server)}
            >
              Use {server.name}
            </Button>
          </Row>
        ))}
      </ul>
    </div>
  );
}
