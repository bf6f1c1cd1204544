import { SmilePlus } from "lucide-react";
import type { Message } from "../backend/commands";
import { IconButton } from "../controls/Button";
import { Menu, MenuEntry } from "../controls/Menu";
import { listed } from "../controls/wording";
import { perform } from "../core/commands";

const offered = { "👍": "Agree", "❤️": "Love", "😄": "Funny", "🎉": "Celebrate", "👀": "Looking", "✅": "Done" };

type Props = { conversation: string; message: Message };

function toggle({ conversation, message: { id, reactions } }: Props, emoji: string) {
  const remove = reactions.some((reaction) => reaction.emoji === emoji && reaction.mine);
  return perform("message.react", { conversation, message: id, emoji, remove });
}

export function AddReaction(props: Props) {
  return (
    <Menu trigger={<IconButton label="React" icon={SmilePlus} />}>
      {Object.entries(offered).map(([emoji, meaning]) => (
        <MenuEntry key={emoji} run={() => toggle(props, emoji)}>
          <span aria-hidden>{emoji}</span>
          {meaning}
        </MenuEntry>
      ))}
    </Menu>
  );
}

export function Reactions({ writable, ...props }: Props & { writable: boolean }) {
  if (props.message.reactions.length === 0) return null;
  return (
    <span className="flex flex-wrap gap-1">
      {props.message.reactions.map(({ emoji, by, mine }) => (
        <button
          key={emoji}
          type="button"
          aria-label={`${emoji} ${by.length}: ${listed(by)}`}
          aria-pressed={mine}
          title={listed(by)}
          disabled={!writable}
          onClick={() => toggle(props, emoji)}
          className="h-6 rounded-full border px-2 tabular-nums enabled:hover:bg-hover aria-pressed:border-accent aria-pressed:bg-tint aria-pressed:text-accent"
        >
          {emoji} {by.length}
        </button>
      ))}
    </span>
  );
}
