import { dataQuery, queryClient } from "../core/queries";
import { bindActive } from "../core/workspace";
import { pageQuery } from "../items/ItemList";
import { listingOf } from "../items/views";

/**
 * Reads side by side what the first screen shows. Its components would ask one after another, with a render between.
 * A read that fails is left for them to repeat and report.
 */
export async function readFirstScreen(): Promise<void> {
  const account = await queryClient.fetchQuery(dataQuery("account.status", {})).catch(() => null);
  if (!account?.unlocked) return;
  const workspaces = await queryClient.fetchQuery(dataQuery("workspace.list", {})).catch(() => null);
  if (!workspaces) return;
  bindActive(workspaces);
  const { filter } = listingOf({ type: "all" });
  await Promise.all([
    queryClient.prefetchQuery(dataQuery("workspace.show", {})),
    queryClient.prefetchQuery(dataQuery("settings.get", {})),
    queryClient.prefetchQuery(dataQuery("item.count", filter)),
    queryClient.prefetchQuery(pageQuery(filter, 0)),
  ]);
}
