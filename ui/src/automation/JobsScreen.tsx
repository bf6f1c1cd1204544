import { ListChecks } from "lucide-react";
import { useState } from "react";
import { Button } from "../controls/Button";
import { Select } from "../controls/Field";
import { MeasuredList } from "../controls/MeasuredList";
import { EmptyState } from "../controls/Notice";
import { ContentPane, PaneHeader, PaneTitle } from "../controls/Pane";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { show } from "../navigation/route";
import { JobView } from "./JobView";

const pageSize = 200;

export function JobsScreen() {
  const [shown, setShown] = useState<"all" | "alerts">("all");
  const [limit, setLimit] = useState(pageSize);
  const { data: jobs, error } = useData("job.list", { alerts_only: shown === "alerts", limit }, { keepPrevious: true });
  return (
    <ContentPane label="Jobs">
      <PaneHeader>
        <PaneTitle>Jobs</PaneTitle>
        {jobs?.length === limit && (
          <Button tone="quiet" onClick={() => setLimit(limit * 2)}>
            Include older
          </Button>
        )}
        <Select
          aria-label="Which jobs"
          value={shown}
          onChange={setShown}
          options={[
            ["all", "All runs"],
            ["alerts", "Alerts only"],
          ]}
        />
      </PaneHeader>
      <FailureNote error={error} />
      {jobs?.length === 0 && (
        <EmptyState
          icon={ListChecks}
          title={shown === "all" ? "Nothing has run yet" : "No alerts"}
          text="Each run of an agent or a routine shows up here, with what it cost."
        >
          <Button onClick={() => show({ type: "kind", value: "agent" })}>Go to agents</Button>
          <Button onClick={() => show({ type: "kind", value: "routine" })}>Go to routines</Button>
        </EmptyState>
      )}
      {!!jobs?.length && (
        <MeasuredList label="Jobs" entries={jobs}>
          {(job) => <JobView job={job} />}
        </MeasuredList>
      )}
    </ContentPane>
  );
}
