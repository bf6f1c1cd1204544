import { Check as Passed, X } from "lucide-react";
import { useState } from "react";
import type { Check } from "../backend/commands";
import { Button } from "../controls/Button";
import { CopyButton } from "../controls/Copy";
import { TextField } from "../controls/Field";
import { Form, Section } from "../controls/Form";
import { InView } from "../controls/InView";
import { Notice } from "../controls/Notice";
import { capitalised, counted } from "../controls/wording";
import { optional, useCommand } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";

function Report({ checks }: { checks: Check[] }) {
  const failed = checks.filter(({ ok }) => !ok).length;
  const text = checks.map(({ name, ok, detail }) => `${ok ? "ok" : "FAILED"}  ${name}${detail && `: ${detail}`}`);
  return (
    <>
      <InView>
        <Notice tone={failed ? "error" : "good"} actions={<CopyButton label="Copy report" text={text.join("\n")} />}>
          {failed ? `${failed} of ${counted(checks.length, "check")} failed.` : `All ${checks.length} checks passed.`}
        </Notice>
      </InView>
      <ul aria-label="Checks" className="grid gap-2 px-3">
        {checks.map(({ name, ok, detail }, index) => (
          <li key={index} className="flex gap-2">
            <span role="img" aria-label={ok ? "Passed" : "Failed"} className="mt-0.5">
              {ok ? <Passed className="text-accent" /> : <X className="text-danger" />}
            </span>
            <div className="min-w-0 wrap-anywhere">
              <p className={ok ? "" : "font-medium text-danger"}>{capitalised(name)}</p>
              {detail && <p className="caption">{detail}</p>}
            </div>
          </li>
        ))}
      </ul>
    </>
  );
}

export function DriveCheck() {
  const [second, setSecond] = useState("");
  const check = useCommand("drive.check");
  return (
    <Section
      title="Connection check"
      description="Tries what Coterie relies on with a few test files, then removes them."
    >
      <Form onSubmit={() => check.run({ with: optional(second) })}>
        <TextField
          label="Second Google address (optional)"
          type="email"
          hint="With another account of yours, it also tries sharing and joining. That sign-in is not kept."
          value={second}
          onChange={setSecond}
          beside={
            <Button type="submit" disabled={check.pending}>
              Check Drive
            </Button>
          }
        />
      </Form>
      <TaskFeedback task={check} waiting="Checking Google Drive…" />
      {check.result && <Report checks={check.result.checks} />}
    </Section>
  );
}
