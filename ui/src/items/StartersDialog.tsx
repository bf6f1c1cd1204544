import type { Starter } from "../backend/commands";
import { Button } from "../controls/Button";
import { Dialog } from "../controls/Dialog";
import { Row } from "../controls/Row";
import { perform } from "../core/commands";
import { useData } from "../core/queries";
import { closeDialog } from "../navigation/dialogs";
import { reveal } from "../navigation/route";

async function copy({ id, kind }: Starter): Promise<void> {
  const saved = await perform("starter.copy", { id });
  if (!saved) return;
  closeDialog();
  reveal({ id: saved.id, kind });
}

export function StartersDialog({ kind }: { kind: string }) {
  const starters = useData("starter.list", {}).data?.filter((starter) => starter.kind === kind) ?? [];
  return (
    <Dialog width="wide" title={`Built-in ${kind}s`} description="A copy is yours to change." onClose={closeDialog}>
      <ul className="grid grid-cols-1 gap-2">
        {starters.map((starter) => (
          <Row key={starter.id} title={starter.title} detail={starter.body}>
            <Button aria-label={`Copy ${starter.title}`} onClick={() => copy(starter)}>
              Copy
            </Button>
          </Row>
        ))}
      </ul>
    </Dialog>
  );
}
