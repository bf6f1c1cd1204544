import { ChevronDown, Wrench } from "lucide-react";
import { OptionButton } from "../controls/Button";
import { Menu, MenuCheck, MenuHeading } from "../controls/Menu";
import { useData } from "../core/queries";
import { ModelButton } from "../models/ModelButton";
import { ThinkingMenu } from "../models/Thinking";
import { changeChoices, type Choices } from "./choices";

type ChatControlsProps = { conversation: string; choices: Choices };

function Tools({ conversation, choices: { tools, servers } }: ChatControlsProps) {
  const all = useData("mcp.list", {}).data?.map(({ name }) => name) ?? [];
  const choosing = tools && all.length > 0;
  const used = all.filter((name) => servers?.includes(name) ?? true);
  const tick = (name: string, ticked: boolean) =>
    changeChoices(conversation, ({ mcp_servers }) => {
      const others = (mcp_servers ?? all).filter((other) => other !== name);
      return { mcp_servers: ticked ? [...others, name] : others };
    });
  return (
    <div className="flex gap-px">
      <OptionButton
        icon={Wrench}
        on={tools}
        aria-pressed={tools}
        title="Lets the model look things up in this workspace and use your MCP servers. It asks before it changes anything."
        className={choosing ? "rounded-r-none!" : ""}
        onClick={() => changeChoices(conversation, () => ({ tools: !tools }))}
      >
        Tools
      </OptionButton>
      {choosing && (
        <Menu
          align="start"
          trigger={
            <OptionButton
              on
              icon={ChevronDown}
              aria-label={`MCP servers: ${used.length} of ${all.length}`}
              title="MCP servers"
              className="w-6 rounded-l-none! *:size-3.5"
            />
          }
        >
          <MenuHeading>MCP servers in this chat</MenuHeading>
          <MenuCheck
            label="All, including new ones"
            checked={servers === null}
            onChange={(every) =>
              changeChoices(conversation, () => (every ? { all_mcp_servers: true } : { mcp_servers: [] }))
            }
          />
          {all.map((name) => (
            <MenuCheck
              key={name}
              label={name}
              checked={used.includes(name)}
              onChange={(ticked) => tick(name, ticked)}
            />
          ))}
        </Menu>
      )}
    </div>
  );
}

/** What decides how the next message is answered. */
export function ChatControls({ conversation, choices }: ChatControlsProps) {
  return (
    <>
      <Tools conversation={conversation} choices={choices} />
      <ThinkingMenu
        level={choices.sampling.thinking}
        onChange={(thinking) =>
          changeChoices(conversation, ({ sampling }) => ({ sampling: { ...sampling, thinking } }))
        }
      />
      <ModelButton chosen={choices.model} />
    </>
  );
}
