import { CircleHelp, Laptop } from "lucide-react";
import { useState } from "react";
import type { AccountDevice } from "../backend/commands";
import { Button } from "../controls/Button";
import { TextField } from "../controls/Field";
import { Form, Section } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { Badge, Row } from "../controls/Row";
import { counted, listed, Time } from "../controls/wording";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { openDialog } from "../navigation/dialogs";
import { useReplacement, waitingIn } from "./replacement";

function Renaming({ present, onSaved }: { present: string; onSaved: () => void }) {
  const [name, setName] = useState(present);
  const rename = useCommand("account.rename_device");
  const save = (
    <Button type="submit" tone="primary" busy={rename.pending}>
      Save
    </Button>
  );
  return (
    <li className="pb-2 pl-11">
      <Form onSubmit={async () => (await rename.run({ name })) && onSaved()}>
        <TextField label="Name of this device" required autoFocus value={name} onChange={setName} beside={save} />
        <FailureNote error={rename.error} />
      </Form>
    </li>
  );
}

function Device({ device: { name, this: isThis, last_wrote_at, workspaces } }: { device: AccountDevice }) {
  const [renaming, setRenaming] = useState(false);
  const lead = (
    <span
      className={`grid size-8 shrink-0 place-items-center rounded-lg ${name === null ? "bg-warn-tint text-warn" : "bg-hover text-soft"}`}
    >
      {name === null ? <CircleHelp /> : <Laptop />}
    </span>
  );
  const detail = (
    <>
      {last_wrote_at ? (
        <>
          Last wrote <Time at={last_wrote_at} exact />
        </>
      ) : (
        "Has sent nothing yet"
      )}
      {workspaces.length > 0 && ` · ${listed(workspaces)}`}
      {name === null && (
        <span className="block">It may be yours, with an older Coterie or without your personal workspace.</span>
      )}
    </>
  );
  return (
    <>
      <Row lead={lead} title={name ?? "Unnamed device"} badge={isThis && <Badge>This device</Badge>} detail={detail}>
        {isThis && (
          <Button tone="quiet" onClick={() => setRenaming(!renaming)}>
            {renaming ? "Cancel" : "Rename…"}
          </Button>
        )}
      </Row>
      {renaming && <Renaming present={name ?? ""} onSaved={() => setRenaming(false)} />}
    </>
  );
}

export function Devices() {
  const { data: devices = [], error } = useData("account.devices", {});
  const replacement = useReplacement().data;
  const waiting = waitingIn(replacement).length;
  return (
    <Section
      title="Devices"
      description="Those that have written as you. Treat one that is not yours as lost."
      action={<Button onClick={() => openDialog({ name: "lost device" })}>I lost a device…</Button>}
    >
      <FailureNote error={error} />
      <ul aria-label="Devices">
        {devices.map((device, index) => (
          <Device key={index} device={device} />
        ))}
      </ul>
      {replacement && (
        <Notice
          tone={waiting ? "warn" : "info"}
          actions={
            <Button onClick={() => openDialog({ name: "replacement" })}>
              {waiting ? "See progress" : "What is left to do"}
            </Button>
          }
        >
          Your account was replaced on <Time at={replacement.replaced_at} exact />.
          {waiting > 0 && ` ${counted(waiting, "workspace is", "workspaces are")} still waiting.`}
        </Notice>
      )}
    </Section>
  );
}
