import { ArrowUp, MessageCircle, Trash2, X } from "lucide-react";
import { useEffect, useLayoutEffect, useRef } from "react";
import { IconButton } from "../controls/Button";
import { confirm } from "../controls/confirm";
import { GrowingText, writingBoxStyle } from "../controls/GrowingText";
import { Avatar } from "../controls/Row";
import { Store, useStore } from "../controls/store";
import { Time } from "../controls/wording";
import { perform } from "../core/commands";
import { finding } from "../core/finding";
import { Marks } from "../core/Marks";
import { useData } from "../core/queries";
import { useMentions } from "../core/useMentions";
import { giveBackText, useUnsentText } from "../drafts/unsent";
import { Typed } from "../markdown/Typed";

/** The item whose comments are open. */
export const commented = new Store<string | null>(null);

export function CommentsButton({ id }: { id: string }) {
  const count = useData("comment.list", { id }).data?.length ?? 0;
  const shown = useStore(commented) === id;
  return (
    <span className="flex items-center">
      <IconButton
        label="Comments"
        icon={MessageCircle}
        aria-pressed={shown}
        onClick={() => commented.set(shown ? null : id)}
      />
      {count > 0 && <span className="caption -ml-0.5 pr-1 tabular-nums">{count}</span>}
    </span>
  );
}

function NewComment({ id, autoFocus }: { id: string; autoFocus: boolean }) {
  const key = `comment:${id}`;
  const [text = "", setText] = useUnsentText(key);
  const [mentioning, names] = useMentions(id);
  async function add() {
    if (!text.trim()) return;
    setText("");
    if (!(await perform("comment.add", { id, text }))) giveBackText(key, text);
  }
  return (
    <div className={`${writingBoxStyle} mx-3 mb-3 flex shrink-0 items-end p-1!`}>
      {names}
      <GrowingText
        {...mentioning}
        label="Comment"
        placeholder="Add a comment…"
        autoFocus={autoFocus}
        value={text}
        onChange={setText}
        onEnter={add}
        onEscape={() => commented.set(null)}
      />
      <IconButton label="Add comment" icon={ArrowUp} className="m-0.5" disabled={!text.trim()} onClick={add} />
    </div>
  );
}

/** They open at the `sought` one, or else at the last. */
export function Comments({ id, sought, writable }: { id: string; sought: string | undefined; writable: boolean }) {
  const comments = useData("comment.list", { id }).data ?? [];
  const shown = useStore(commented) === id;
  const list = useRef<HTMLUListElement>(null);
  const position = comments.findIndex((comment) => comment.id === sought);
  const count = comments.length;
  // Someone who is going through search's hits keeps the focus there.
  const { record, step } = useStore(finding) ?? {};
  const hit = record === sought && step === 0 ? sought : undefined;
  useLayoutEffect(() => {
    if (sought) commented.set(id);
  }, [id, sought]);
  useLayoutEffect(
    () => void list.current?.children[position < 0 ? count - 1 : position]?.scrollIntoView({ block: "nearest" }),
    [shown, position, count],
  );
  const mentioning = shown && comments.findLast(({ mentions }) => mentions.length > 0)?.id;
  useEffect(() => {
    if (mentioning) void perform("inbox.mark_seen", { id });
  }, [id, mentioning]);

  async function remove(comment: string) {
    const question = { title: "Remove this comment?", text: "It goes for everyone.", accept: "Remove", danger: true };
    if (await confirm(question)) await perform("comment.remove", { id, comment });
  }

  if (!shown) return null;
  return (
    <section aria-label="Comments" className="flex max-h-[45%] shrink-0 flex-col border-t bg-panel">
      <div className="flex h-10 shrink-0 items-center justify-between pr-2.5 pl-4">
        <h2 className="font-semibold">{comments.length > 0 ? "Comments" : "No comments yet"}</h2>
        <IconButton label="Close the comments" icon={X} onClick={() => commented.set(null)} />
      </div>
      <ul ref={list} tabIndex={0} className="min-h-0 overflow-y-auto pr-2.5 pl-4 -outline-offset-2 empty:hidden">
        {comments.map((comment) => (
          <li key={comment.id} className="pb-3">
            <div className="flex h-7 items-center gap-2">
              <Avatar small name={comment.author} />
              <bdi className="truncate font-medium">{comment.author}</bdi>
              <span className="caption flex-1">
                <Time at={comment.at} />
              </span>
              {comment.removable && (
                <IconButton label="Remove comment" icon={Trash2} onClick={() => remove(comment.id)} />
              )}
            </div>
            <div className="pl-7">
              <Marks nth={comment.id === hit ? 0 : undefined}>
                <Typed text={comment.text} mentions={comment.mentions} />
              </Marks>
            </div>
          </li>
        ))}
      </ul>
      {writable && <NewComment id={id} autoFocus={!hit} />}
    </section>
  );
}
