import { Lightbulb, LightbulbOff } from "lucide-react";
import type { Sampling } from "../backend/commands";
import { OptionButton } from "../controls/Button";
import { type Options, SelectField } from "../controls/Field";
import { Menu, MenuChoice, MenuHeading } from "../controls/Menu";
import { capitalised } from "../controls/wording";
import { useSettings } from "../core/settings";

type Level = NonNullable<Sampling["thinking"]>;
type ThinkingProps = { level: Sampling["thinking"]; onChange: (level: Level | null) => unknown };

const levels: Options<Level> = (["off", "low", "medium", "high"] as const).map((level) => [level, capitalised(level)]);

export function ThinkingField({ level, onChange }: ThinkingProps) {
  return (
    <SelectField<Level | "">
      label="Thinking"
      hint="For models that reason before they answer."
      value={level ?? ""}
      options={[["", "Default"], ...levels]}
      onChange={(next) => onChange(next || null)}
    />
  );
}

/** A chat's own level. Without one it follows the person's settings, and then the model. */
export function ThinkingMenu({ level, onChange }: ThinkingProps) {
  const usual = (Object(useSettings().sampling) as Sampling).thinking;
  const inForce = level ?? usual;
  const label = `Thinking: ${inForce ?? "default"}`;
  const trigger = (
    <OptionButton
      aria-label={label}
      title={label}
      icon={inForce === "off" ? LightbulbOff : Lightbulb}
      on={!!inForce && inForce !== "off"}
    >
      {inForce && inForce !== "off" && capitalised(inForce)}
    </OptionButton>
  );
  return (
    <Menu align="start" trigger={trigger}>
      <MenuHeading>Thinking</MenuHeading>
      <MenuChoice<Level | "">
        value={level ?? ""}
        options={[["", usual ? `Default (${usual})` : "Default"], ...levels]}
        onChange={(next) => onChange(next || null)}
      />
    </Menu>
  );
}
