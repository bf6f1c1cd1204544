import { useQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { Entrance } from "../account/Entrance";

import { loadedWorkspace } from "../backend/connection";
import type { Failure } from "../backend/failure";
import { Button } from "../controls/Button";
import { withdrawQuestion } from "../controls/confirm";
import { useStore } from "../controls/store";
import { clearToasts } from "../controls/toasts";
import { queryClient, refresh, useData } from "../core/queries";
import { bindActive, LoadedWorkspace, personalSlug } from "../core/workspace";
import { resumeQuery } from "../drafts/resuming";

import { closeDialog } from "../navigation/dialogs";

import { useAppliedTheme } from "../settings/theme";
import { switchTo } from "../workspaces/switching";
import { rest } from "./loading";
import { Shell } from "./Shell";

function CannotOpen({ error: latest }: { error: Failure | null }) {
  // A read has no error while it is tried again, and the results of a check must outlast that.
  const [error, setError] = useState(latest);
  const loaded = useStore(rest);
  if (latest && latest !== error) setError(latest);
  if (!error) return null;
  return (
    <Entrance title="Coterie cannot open this" text={error.message}>
      {error.code === "damaged" && loaded && (
        <div className="mb-2 grid grid-cols-1 gap-4">
          <loaded.DatabaseHealth />
        </div>
      )}
      <Button tone="primary" onClick={refresh}>
        Try again
      </Button>
      {![null, personalSlug].includes(loadedWorkspace()) && (
        <Button onClick={() => switchTo(personalSlug)}>Go to Personal</Button>
      )}
    </Entrance>
  );
}

function BoundWorkspace() {
  const { data: workspace, error } = useData("workspace.show", {});
  const theme = useAppliedTheme();
  const resumed = useQuery(resumeQuery);
  if (!workspace || !resumed.data) return <CannotOpen error={error ?? resumed.error} />;
  return (
    theme && (
      <LoadedWorkspace value={workspace}>
        <Shell />
      </LoadedWorkspace>
    )
  );
}

function Unlocked() {
  const { data: workspaces, error } = useData("workspace.list", {});
  if (!workspaces) return <CannotOpen error={error} />;
  // Done while rendering, since the children's first reads need it; only the first call counts.
  bindActive(workspaces);
  return <BoundWorkspace />;
}

/** Nothing that was read stays on screen, or in the cache, behind the lock. */
function forgetContent(): void {
  closeDialog();

  withdrawQuestion();
  clearToasts();
  queryClient.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== "account.status" });
}

export function App() {
  const { data: account, error } = useData("account.status", {});
  const loaded = useStore(rest);
  const locked = account?.exists && !account.unlocked;
  useEffect(() => {
    if (locked) forgetContent();
  }, [locked]);
  if (!account) return <CannotOpen error={error} />;
  if (!account.exists) return loaded && <loaded.FirstLaunch account={account} />;
  return locked ? loaded && <loaded.Unlock account={account} /> : <Unlocked />;
}
