import { Search, SearchX } from "lucide-react";
import { useEffect, useEffectEvent, useRef, useState } from "react";
import type { SearchHit } from "../backend/commands";
import { Button } from "../controls/Button";
import { Checkbox, unremembered } from "../controls/Field";
import { isPlainEnter } from "../controls/keys";
import { EmptyState } from "../controls/Notice";
import { ListPane, PaneHeader } from "../controls/Pane";
import { Badge } from "../controls/Row";
import { useStore } from "../controls/store";
import { VirtualList } from "../controls/VirtualList";
import { Time } from "../controls/wording";
import { FailureNote } from "../core/Feedback";
import { patternOf } from "../core/finding";
import { kindOf, titleOf } from "../core/kinds";
import { Found, FoundPattern } from "../core/Marks";
import { useData } from "../core/queries";
import { Snippet } from "../core/Snippet";
import { open, route } from "../navigation/route";
import { useListBeside } from "../navigation/sections";
import { argumentsOf, Filters, searchFilters } from "./Filters";
import { openedBy, searchesStarted, searchText, useHits } from "./hits";
import { SearchNotice } from "./SearchNotice";

const pageSize = 40;

function Hit({ hit, place, narrow }: { hit: SearchHit; place: string | undefined; narrow: boolean }) {
  const { icon: Icon } = kindOf(hit.kind);
  const words = useStore(searchText).split(/[\s"“”]+/);
  const inTitle = hit.parts.some((part) => part.hit) ? null : patternOf({ words });
  return (
    <>
      <div className="flex items-center gap-2">
        <Icon className="text-soft" />
        <bdi className="truncate font-medium">
          <FoundPattern value={inTitle}>
            <Found text={titleOf(hit)} />
          </FoundPattern>
        </bdi>
        {place && (
          <span className="flex max-w-2/5 shrink-0 overflow-hidden">
            {" "}
            <Badge>{place}</Badge>{" "}
          </span>
        )}
        <span className="caption ml-auto">
          <Time at={hit.at} />
        </span>
      </div>
      <p className={`caption mt-0.5 pl-6 wrap-anywhere ${narrow ? "line-clamp-2" : "line-clamp-1"}`}>
        <Snippet parts={hit.parts} />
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
  const { hits, error, searching, settled } = useHits(text, { ...filters, limit, all_workspaces: everywhere });
  const beside = useListBeside();
  const [cursor, setCursor] = useState(-1);
  const shown = hits?.findIndex(
    ({ id, message }) =>
      id === opened?.id && (message ?? undefined) === (opened.message ?? opened.comment ?? opened.sought?.record),
  );
  const chosen = beside ? (shown ?? -1) : cursor;
  const activate = (index: number) => hits?.[index] && open(openedBy(hits[index]));
  const choose = (index: number) => hits?.[index] && (beside ? activate(index) : setCursor(index));

  const field = useRef<HTMLInputElement>(null);
  const started = useStore(searchesStarted);
  useEffect(() => {
    field.current?.focus();
    field.current?.select();
  }, [started]);

  // Enter may come before the hits of the last letters.
  const [entered, setEntered] = useState(false);
  const enter = useEffectEvent(() => {
    setEntered(false);
    activate(beside ? chosen + 1 : Math.max(0, chosen));
  });
  useEffect(() => {
    if (entered && settled) enter();
  }, [entered, settled]);

  return (
    <ListPane label="Search" beside={beside}>
      <PaneHeader>
        <h1 className="sr-only">Search</h1>
        <Search className="text-soft" />
        <input
          ref={field}
          data-home
          type="search"
          aria-label="Search"
          placeholder="Search"
          dir="auto"
          value={text}
          onChange={(event) => {
            searchText.set(event.target.value);
            setLimit(pageSize);
            setCursor(-1);
            setEntered(false);
          }}
          onKeyDown={(event) => {
            if (isPlainEnter(event)) setEntered(true);
            if (event.key === "ArrowDown") choose(chosen + 1);
            if (event.key === "ArrowUp") choose(chosen - 1);
          }}
          className="h-full min-w-0 flex-1 appearance-none px-1 outline-none [&::-webkit-search-cancel-button]:hidden"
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
          text="Titles, text, and every branch of every chat. Put an exact phrase in quotes."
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
          rowHeight={beside ? 72 : 54}
          chosen={chosen}
          onChoose={choose}
          onActivate={activate}
          onRange={(_, last) => last >= limit - 5 && setLimit(limit * 2)}
        >
          {(index) => {
            const hit = hits[index];
            return (
              hit && (
                <Hit
                  hit={hit}
                  narrow={beside}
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
