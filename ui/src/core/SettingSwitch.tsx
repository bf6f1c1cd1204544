import { Switch } from "../controls/Switch";
import { setSetting, useSettings } from "./settings";

type SettingSwitchProps = { name: string; label: string; description: string; unset?: boolean };

/** `unset` is how the core behaves until the setting is made. */
export function SettingSwitch({ name, unset = false, ...words }: SettingSwitchProps) {
  const value = useSettings()[name];
  return (
    <Switch checked={typeof value === "boolean" ? value : unset} onChange={(on) => setSetting(name, on)} {...words} />
  );
}
