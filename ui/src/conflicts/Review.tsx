import { lazy, Suspense, type ReactNode } from "react";
import type { Args } from "../backend/backend";
import type { Conflict, Item, Side } from "../backend/commands";
import { Button } from "../controls/Button";
import { boxStyle, unremembered } from "../controls/Field";
import { Actions } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { toast } from "../controls/toasts";
import { capitalised, Time } from "../controls/wording";
import { useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { useUnsentText } from "../drafts/unsent";
import { reveal } from "../navigation/route";

const Comparison = lazy(() => import("../editor/Comparison"));

function Heading({ detail, children }: { detail: ReactNode; children: ReactNode }) {
  return (
    <div className="min-w-0 px-4 py-2.5">
      <p className="caption truncate">{detail}</p>
      <div className="flex h-8 items-center font-semibold">{children}</div>
    </div>
  );
}

/** Where one person wrote both, their name tells neither from the other. */
function wordsFor(side: Side | null | undefined, other: Side | null | undefined, what: "original" | "copy") {
  if (!side || !other || side.by === other.by) return { name: capitalised(what), keep: `Keep ${what}` };
  return side.mine ? { name: "Mine", keep: "Keep mine" } : { name: `${side.by}’s`, keep: `Keep ${side.by}’s` };
}

type ReviewProps = { copy: Item; conflict: Conflict; last: boolean };

export function Review({ copy, conflict, last }: ReviewProps) {
  const { rights } = useWorkspace();
  const { data: original, error } = useData("item.show", { id: conflict.forked_from });
  const [body, setBody] = useUnsentText(`merged body:${copy.id}`);
  const [title, setTitle] = useUnsentText(`merged title:${copy.id}`);
  const [base, setBase] = useUnsentText(`merged from:${copy.id}`);
  const resolve = useCommand("conflict.resolve");
  const sides = useData("conflict.sides", { id: copy.id }).data;
  const [left, right] = [
    wordsFor(sides?.original, sides?.copy, "original"),
    wordsFor(sides?.copy, sides?.original, "copy"),
  ];
  const merging = body !== undefined;

  function mergeFrom(item: Item | undefined) {
    setBody(item?.body);
    setTitle(item?.title);
    setBase(item?.version);
  }

  async function decide(choice: Omit<Args<"conflict.resolve">, "id">) {
    const kept = await resolve.run({ id: copy.id, ...choice });
    if (!kept) return;
    mergeFrom(undefined);
    toast({
      text:
        choice.keep === "both" ? "Both are kept." : "Resolved. The other text is still in the history or the trash.",
    });
    if (last) reveal({ id: kept.id, kind: copy.kind });
  }

  const keepBoth = (
    <Button disabled={resolve.pending} onClick={() => decide({ keep: "both" })}>
      {original ? "Keep both" : "Keep as its own item"}
    </Button>
  );
  if (!original)
    return (
      error && (
        <Notice bar tone="warn" actions={rights.write && keepBoth}>
          The original cannot be shown. {error.message}
        </Notice>
      )
    );

  return (
    <>
      <div className="grid shrink-0 grid-cols-2 divide-x border-b bg-panel">
        <Heading
          detail={
            merging ? (
              "Your merge: edit it here"
            ) : (
              <>
                <bdi>{left.name}</bdi> · changed <Time at={sides?.original?.at ?? original.edited_at} />
              </>
            )
          }
        >
          {merging ? (
            <input
              aria-label="Merged title"
              dir="auto"
              className={`${boxStyle} h-8`}
              value={title}
              onChange={(event) => setTitle(event.target.value)}
              {...unremembered}
            />
          ) : (
            <bdi className="truncate">{titleOf(original)}</bdi>
          )}
        </Heading>
        <Heading
          detail={
            <>
              <bdi>{right.name}</bdi> · changed <Time at={conflict.conflict_timestamp} />
            </>
          }
        >
          <bdi className="truncate">{titleOf(copy)}</bdi>
        </Heading>
      </div>
      <Suspense fallback={<div className="flex-1" />}>
        <Comparison
          left={{ label: merging ? "Merged text" : "Original text", text: body ?? original.body }}
          right={{ label: "Text of the copy", text: copy.body }}
          onEdit={merging ? setBody : undefined}
        />
      </Suspense>
      {rights.write && (
        <div className="grid shrink-0 gap-2 border-t p-3">
          {merging && base !== original.version && (
            <Notice tone="warn">
              The original has changed since you began. That change is merged in when you save, or kept as another copy.
            </Notice>
          )}
          <FailureNote error={resolve.error} />
          {merging ? (
            <Actions>
              <Button onClick={() => mergeFrom(undefined)}>Discard merge</Button>
              <Button
                tone="primary"
                busy={resolve.pending}
                onClick={() => decide({ keep: "merged", title, body, base })}
              >
                Save merge
              </Button>
            </Actions>
          ) : (
            <Actions>
              <Button disabled={resolve.pending} onClick={() => decide({ keep: "original" })}>
                {left.keep}
              </Button>
              <Button disabled={resolve.pending} onClick={() => decide({ keep: "copy" })}>
                {right.keep}
              </Button>
              {keepBoth}
              <Button tone="primary" onClick={() => mergeFrom(original)}>
                Merge by hand
              </Button>
            </Actions>
          )}
        </div>
      )}
    </>
  );
}
