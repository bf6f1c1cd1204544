import { call } from "../backend/connection";
import { dataQuery, queryClient } from "../core/queries";
import { bindActive } from "../core/workspace";
import { resumeQuery } from "../drafts/resuming";

/**
 * Reads side by side what the first screen shows. Its components would ask one after another, with a render between.
 * A read that fails is left for them to repeat and report. Gives whether there is a workspace to show.
 */
export async function readFirstScreen(): Promise<boolean> {
  const [account, workspaces] = await Promise.all([
    queryClient.fetchQuery(dataQuery("account.status", {})).catch(() => null),
    // It fails until there is an unlocked account, and that must not stay in the cache.
    call("workspace.list", {}).catch(() => null),
  ]);
  if (!account?.unlocked || !workspaces) return false;
  queryClient.setQueryData(dataQuery("workspace.list", {}).queryKey, workspaces);
  bindActive(workspaces);
  await Promise.all([
    queryClient.prefetchQuery(dataQuery("workspace.show", {})),
    queryClient.prefetchQuery(resumeQuery),
    queryClient.prefetchQuery(dataQuery("settings.get", {})),
    queryClient.prefetchQuery(dataQuery("provider.list", {})),
  ]);
  return true;
}
