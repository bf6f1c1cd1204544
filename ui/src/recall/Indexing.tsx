import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { withoutCommands } from "../backend/failure";
import { Button } from "../controls/Button";
import { InView } from "../controls/InView";
import { Notice } from "../controls/Notice";
import { Progress } from "../controls/Progress";
import { useStore } from "../controls/store";
import { counted } from "../controls/wording";
import { FailureNote } from "../core/Feedback";
import { dataQuery, useData } from "../core/queries";
import { install, installation } from "./installing";

const lookEvery = 1000;

function Problem({ problem, model }: { problem: string; model: string | null }) {
  const builtIn = useData("memory.model_list", {}).data?.find(({ name, active }) => active && name === (model ?? name));
  const { pending } = useStore(installation);
  const remedy = builtIn && (
    <Button disabled={pending} onClick={() => install({ name: builtIn.name })}>
      Download again
    </Button>
  );
  return (
    <InView>
      <Notice tone="warn" actions={remedy}>
        {withoutCommands(problem)}
      </Notice>
    </InView>
  );
}

function Waiting({ waiting }: { waiting: number }) {
  const [most, setMost] = useState(waiting);
  if (waiting > most) setMost(waiting);
  return (
    <Progress
      step="Reading this workspace, newest first"
      done={most - waiting}
      total={most}
      tally={`${waiting.toLocaleString()} to go`}
    />
  );
}

/** How far the model has come with this workspace, in the background, or what stops it. */
export function Indexing() {
  const { data: status, error } = useQuery({
    ...dataQuery("memory.status", {}),
    // Neither this work nor damage to the model's files is announced.
    refetchOnMount: "always",
    refetchInterval: ({ state }) => (state.data?.waiting ? lookEvery : false),
  });
  if (!status) return <FailureNote error={error} />;
  const { model, passages, waiting, problem } = status;
  if (problem) return <Problem problem={problem} model={model} />;
  if (!model) return null;
  if (waiting > 0) return <Waiting key={model} waiting={waiting} />;
  return (
    <Notice tone="good">Up to date: {counted(passages, "passage")} in this workspace can be found by meaning.</Notice>
  );
}
