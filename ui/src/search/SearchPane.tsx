import { Search, SearchX } from "lucide-react";
import { useState } from "react";
import type { SearchHit } from "../backend/commands";
import { Button } from "../controls/Button";
import { Checkbox, unremembered } from "../controls/Field";
import { isPlainEnter } from "../controls/keys";
import { EmptyState } from "../controls/Notice";
import { ListPane, PaneHeader } from "../controls/Pane";
import { Badge } from "../controls/Row";
import { useStore } from "../controls/store";
import { VirtualList } from "../controls/VirtualList";
import { FailureNote } from "../core/Feedback";
import { kindOf, titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { open, route, show } from "../navigation/route";
import { argumentsOf, Filters, searchFilters } from "./Filters";
import { openedBy, searchText, Snippet, useHits } from "./hits";
import { SearchNotice } from "./SearchNotice";

const pageSize = 40;
const inputId = "search-text";

export function startSearch(): void {
  show({ type: "search" }, route.get().opened);
  // A pane that is not open yet takes the focus when it appears.
  const input = document.querySelector<HTMLInputElement>(`#${inputId}`);
  input?.focus();
  input?.select();
}

function Hit({ hit, place }: { hit: SearchHit; place: string | undefined }) {
  const { icon: Icon } = kindOf(hit.kind);
  return (
    <>
      <div className="flex items-center gap-2">
        <Icon className="text-soft" />
        <bdi className="truncate font-medium">{titleOf(hit)}</bdi>
        {place && (
          <span className="ml-auto flex max-w-2/5 shrink-0 overflow-hidden">
            <Badge>{place}</Badge>
          </span>
        )}
      </div>
      <p className="caption line-clamp-2 pl-6 wrap-anywhere">
        <Snippet hit={hit} />
      </p>
    </>
  );
}

export function SearchPane() {
  const text = useStore(searchText);
  const { opened } = useStore(route);
  const workspaces = useData("workspace.list", {}).data ?? [];
  const [everywhere, setEverywhere] = useState(false);
  const [limit, setLimit] = useState(pageSize);
  const filters = argumentsOf(useStore(searchFilters));
  const isFiltered = Object.values(filters).some(Boolean);
  const { hits, error, searching } = useHits(text, { ...filters, limit, all_workspaces: everywhere });
  const chosen = hits?.findIndex((hit) => hit.id === opened?.id && (hit.message ?? undefined) === opened.message) ?? -1;
  const choose = (index: number) => hits?.[index] && open(openedBy(hits[index]));

  return (
    <ListPane label="Search">
      <PaneHeader>
        <h1 className="sr-only">Search</h1>
        <Search className="text-soft" />
        <input
          id={inputId}
          type="search"
          aria-label="Search"
          placeholder="Search"
          dir="auto"
          autoFocus
          value={text}
          onChange={(event) => {
            searchText.set(event.target.value);
            setLimit(pageSize);
          }}
          onKeyDown={(event) => {
            if (isPlainEnter(event) || event.key === "ArrowDown") choose(chosen + 1);
            if (event.key === "ArrowUp") choose(chosen - 1);
          }}
          className="h-full min-w-0 flex-1 appearance-none px-1 outline-none"
          {...unremembered}
        />
      </PaneHeader>
      <Filters />
      {workspaces.length > 1 && (
        <div className="caption border-b px-4 py-2">
          <Checkbox label="Search all my workspaces" checked={everywhere} onChange={setEverywhere} />
        </div>
      )}
      <FailureNote error={error} />
      {!hits && !error && (
        <EmptyState
          icon={Search}
          title="Search everything"
          text="Titles, text, and every branch of every conversation. Put an exact phrase in quotes."
        />
      )}
      {hits?.length === 0 && (
        <EmptyState
          icon={SearchX}
          title="No results"
          text={isFiltered ? "Nothing that the filters let through has those words." : "Try fewer or shorter words."}
        >
          {isFiltered && <Button onClick={() => searchFilters.set({})}>Search without filters</Button>}
        </EmptyState>
      )}
      {!!hits?.length && (
        <VirtualList
          label="Results"
          count={hits.length}
          rowHeight={74}
          chosen={chosen}
          onChoose={choose}
          onRange={(_, last) => last >= limit - 5 && setLimit(limit * 2)}
        >
          {(index) => {
            const hit = hits[index];
            return (
              hit && (
                <Hit
                  hit={hit}
                  place={everywhere ? workspaces.find(({ slug }) => slug === hit.workspace)?.name : undefined}
                />
              )
            );
          }}
        </VirtualList>
      )}
      {text.trim() && <SearchNotice searching={searching} />}
    </ListPane>
  );
}
