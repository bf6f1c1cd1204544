import { Bot, Settings2 } from "lucide-react";
import { Picker } from "../controls/Picker";
import { perform } from "../core/commands";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { closeDialog } from "../navigation/dialogs";
import { reveal, show } from "../navigation/route";
import { announce } from "./announce";

export function AgentPicker({ conversation }: { conversation: string }) {
  const agents = useData("agent.list", {}).data ?? [];
  const offer = (agreed: boolean, run: (id: string) => unknown) =>
    agents
      .filter((agent) => agent.agreed === agreed)
      .map((agent) => ({ label: titleOf(agent), icon: Bot, run: () => run(agent.id) }));
  const groups = {
    Agents: offer(true, async (id) => announce(await perform("agent.run", { id, conversation }))),
    "To read and agree to first": offer(false, (id) => reveal({ id, kind: "agent" })),
    "Something else": [{ label: "Manage agents", icon: Settings2, run: () => show({ type: "automations" }) }],
  };
  return (
    <Picker title="Run an agent" placeholder="Run an agent on this chat…" onClose={closeDialog} groups={() => groups} />
  );
}
