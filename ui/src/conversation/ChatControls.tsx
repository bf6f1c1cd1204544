import { ChevronDown, Paperclip, Plus, Wrench } from "lucide-react";
import { useRef } from "react";
import type { Ask } from "../backend/commands";
import { Button, IconButton } from "../controls/Button";
import { Menu, MenuActions } from "../controls/Menu";
import { setSetting } from "../core/settings";
import { openDialog } from "../navigation/dialogs";
import { chatActions } from "./actions";

type ChatControlsProps = { conversation: string; ask: Ask; onFiles: (files: File[]) => unknown };

/** What decides how the next message is answered. */
export function ChatControls({ conversation, ask, onFiles }: ChatControlsProps) {
  const chooser = useRef<HTMLInputElement>(null);
  const attachFile = { label: "Attach a file or an image", icon: Paperclip, run: () => chooser.current?.click() };
  return (
    <div className="flex min-w-0 flex-1 items-center gap-0.5">
      <input
        ref={chooser}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          onFiles([...(target.files ?? [])]);
          target.value = "";
        }}
      />
      <Menu align="start" trigger={<IconButton label="Attachments and options" icon={Plus} />}>
        <MenuActions actions={[attachFile, ...chatActions(conversation, ask)]} />
      </Menu>
      <Button
        tone="quiet"
        icon={Wrench}
        aria-pressed={!!ask.tools}
        title="Lets the model look things up in this workspace and use your MCP servers. It asks before it changes anything."
        className="h-7! px-2! font-normal! aria-pressed:bg-tint aria-pressed:text-accent"
        onClick={() => setSetting("chat_tools", !ask.tools)}
      >
        Tools
      </Button>
      <Button
        tone="quiet"
        aria-label={ask.model && `Model: ${ask.model}`}
        title={ask.provider}
        className="ml-auto min-w-0 shrink! px-2! font-normal!"
        onClick={() => openDialog({ name: "model" })}
      >
        <span className="truncate">{ask.model ?? "Choose a model"}</span>
        <ChevronDown className="size-3.5" />
      </Button>
    </div>
  );
}
