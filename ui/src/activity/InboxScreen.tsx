import {
  AlarmClock,
  AtSign,
  CheckCheck,
  GitCompareArrows,
  Hand,
  Inbox,
  type LucideIcon,
  UserRoundKey,
} from "lucide-react";
import { useState } from "react";
import type { InboxEntry, Reason } from "../backend/commands";
import { Button } from "../controls/Button";
import { askQuestion } from "../controls/confirm";
import { EmptyState } from "../controls/Notice";
import { ListPane, PaneHeader } from "../controls/Pane";
import { VirtualList } from "../controls/VirtualList";
import { Time } from "../controls/wording";
import { perform } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { openDialog } from "../navigation/dialogs";
import { reveal, show } from "../navigation/route";
import { inboxTabs } from "../navigation/sections";
import { SectionTabs } from "../navigation/SectionTabs";

const reasons: Record<Reason, { icon: LucideIcon; did: string; advice?: string }> = {
  mention: { icon: AtSign, did: "mentioned you in" },
  comment_mention: { icon: AtSign, did: "mentioned you in a comment on" },
  conflict: {
    icon: GitCompareArrows,
    did: "made a change that collided in",
    advice: "Both versions are kept. Choose one, or merge them.",
  },
  request: { icon: Hand, did: "asks to join", advice: "Compare their safety code before you let them in." },
  reminder: { icon: AlarmClock, did: "Due:", advice: "Open it to mark it as done." },
  replacement: {
    icon: UserRoundKey,
    did: "has replaced their account",
    advice: "Open this to compare their new safety code.",
  },
};

const placeBack: (typeof reasons)["request"] = {
  icon: UserRoundKey,
  did: "has lost a device and asks for their place back",
  advice: "A thief can ask too. Compare their safety code by phone or in person.",
};

async function compareCode({ id, by, text }: InboxEntry): Promise<void> {
  const answer = await askQuestion({
    title: `Is it really ${by}?`,
    text,
    accept: "The code matches",
    refuse: "Go to members",
  });
  if (answer === "accepted") await perform("inbox.dismiss", { id });
  if (answer === "refused") openDialog({ name: "settings", part: "people" });
}

function goTo(entry: InboxEntry): void {
  const { id, reason, item } = entry;
  if (reason === "replacement") void compareCode(entry);
  else if (!item) openDialog({ name: "settings", part: "requests" });
  else if (reason === "conflict") show({ type: "conflicts" }, { id });
  else if (reason === "reminder") reveal(item);
  else if (reason === "comment_mention") show({ type: "inbox" }, { id: item.id, comment: id });
  else {
    reveal(item, { message: id });
    void perform("item.mark_read", { id: item.id });
  }
}

function Entry({ entry: { id, reason, by, item, at, text, waiting } }: { entry: InboxEntry }) {
  const requests = useData("request.list", {}, { enabled: reason === "request" }).data;
  const replaces = requests?.find((request) => request.id === id)?.replaces;
  const { icon: Icon, did, advice } = replaces ? placeBack : reasons[reason];
  return (
    <div className="flex items-center gap-3 px-1">
      <span
        className={`grid size-8 shrink-0 place-items-center rounded-full ${waiting ? "bg-tint text-accent" : "bg-hover text-soft"}`}
      >
        <Icon />
      </span>
      <div className="min-w-0 flex-1">
        <p className="truncate">
          {reason !== "reminder" && <bdi className="font-medium">{replaces ?? by}</bdi>}{" "}
          <span className="text-soft">{did}</span> {item && <bdi className="font-medium">{titleOf(item)}</bdi>}
        </p>
        <p className="caption truncate">
          <bdi>{advice ?? text}</bdi>
        </p>
      </div>
      <span className="caption">
        <Time at={at} />
      </span>
      <span
        role="img"
        aria-label={waiting ? "Waiting" : "Seen"}
        className={`size-2 shrink-0 rounded-full ${waiting ? "bg-accent" : ""}`}
      />
    </div>
  );
}

export function InboxScreen() {
  const { data: entries, error } = useData("inbox.list", {});
  const [chosen, setChosen] = useState(-1);
  return (
    <ListPane label="Inbox" beside={false}>
      <PaneHeader>
        <SectionTabs title="Inbox" tabs={inboxTabs} />
        {entries?.some(({ reason, waiting }) => waiting && reason.endsWith("mention")) && (
          <Button tone="quiet" icon={CheckCheck} onClick={() => perform("inbox.mark_seen", {})}>
            Mark mentions as seen
          </Button>
        )}
      </PaneHeader>
      <FailureNote error={error} />
      {entries?.length === 0 && (
        <EmptyState
          icon={Inbox}
          title="Nothing needs you"
          text="Mentions, conflicts, requests to join and your reminders show up here."
        />
      )}
      {!!entries?.length && (
        <VirtualList
          label="For you"
          count={entries.length}
          rowHeight={56}
          chosen={chosen}
          onChoose={setChosen}
          onActivate={(index) => entries[index] && goTo(entries[index])}
        >
          {(index) => entries[index] && <Entry entry={entries[index]} />}
        </VirtualList>
      )}
    </ListPane>
  );
}
