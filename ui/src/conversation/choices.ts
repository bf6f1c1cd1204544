// The model, tools and thinking that a chat keeps for itself.
import type { Ask, ChatSettings, ConfigureChat, ProviderInfo, Reference, Sampling } from "../backend/commands";
import { call } from "../backend/connection";
import { Store, useStore } from "../controls/store";
import { perform } from "../core/commands";
import { useData } from "../core/queries";
import { type Settings, useSettings } from "../core/settings";
import { chooseModel, chosenModel, type ModelChoice } from "../models/choice";
import { seekConsent } from "./consent";

/** The conversation on screen, if this person can ask a model in it. */
export const openChat = new Store<string | undefined>(undefined);

/** Stands for the id of a chat in which nothing has been sent. It exists only here. */
export const unborn = "";

const blank: ChatSettings = {
  model: null,
  pinned: false,
  missing_model: null,
  tools: null,
  mcp_servers: null,
  contexts: [],
  prompts: [],
  sampling: {},
  warnings: [],
};

/** What has been chosen for that chat. */
export const newChat = new Store(blank);

export function forgetNewChat(): void {
  newChat.set(blank);
}

export function useChatSettings(id: string | undefined) {
  const { data, error } = useData("chat.settings", { id: id ?? "" }, { enabled: !!id });
  const chosen = useStore(newChat);
  return { data: id === unborn ? chosen : data, error };
}

/** What a chat starts with. */
export type Defaults = { model: ModelChoice | undefined; tools: boolean };

export type Choices = Defaults & {
  pinned: boolean;
  /** The chat's model, where none of this person's providers has it. */
  missing: string | null;
  /** Null for all. */
  servers: string[] | null;
  sampling: Sampling;
};

function defaultsOf(providers: ProviderInfo[], settings: Settings): Defaults {
  return { model: chosenModel(providers, settings), tools: settings.chat_tools === true };
}

export function useDefaults(): Defaults {
  return defaultsOf(useData("provider.list", {}).data ?? [], useSettings());
}

/** From the core, since a message can be sent before the window has read them. */
export async function readDefaults(): Promise<Defaults> {
  return defaultsOf(...(await Promise.all([call("provider.list", {}), call("settings.get", {})])));
}

/** The default model stands in only where a chat is known to have had none. */
function choicesOf(settings: ChatSettings | undefined, defaults: Defaults): Choices {
  const own = settings?.model && { provider: settings.model.provider, model: settings.model.model };
  return {
    model: own ?? (settings?.missing_model === null ? defaults.model : undefined),
    pinned: settings?.pinned ?? false,
    missing: settings?.missing_model ?? null,
    tools: settings?.tools ?? defaults.tools,
    servers: settings?.mcp_servers ?? null,
    sampling: settings?.sampling ?? {},
  };
}

export function useChoices(id: string | undefined): Choices & { known: boolean } {
  const { data } = useChatSettings(id);
  return { ...choicesOf(data, useDefaults()), known: !!data };
}

export function askWith(conversation: string, { model, tools, servers, sampling }: Choices): Ask {
  const ids = (items: Reference[]) => items.map(({ id }) => id);
  const { contexts, prompts } = newChat.get();
  return {
    ...(conversation === unborn ? { contexts: ids(contexts), prompts: ids(prompts), sampling } : { conversation }),
    ...model,
    tools: tools ? "ask" : undefined,
    mcp_servers: servers ?? undefined,
    only_agreed: true,
  };
}

let latest: Promise<unknown> = Promise.resolve();

/** A choice counts from the moment it is made, so whatever follows waits until it has been saved. */
function inTurn<T>(step: () => Promise<T>): Promise<T> {
  const result = latest.then(step);
  latest = result.catch(() => undefined);
  return result;
}

export function readChoices(id: string, defaults: Defaults): Promise<Choices> {
  return inTurn(async () => choicesOf(id === unborn ? newChat.get() : await call("chat.settings", { id }), defaults));
}

type Change = Pick<ConfigureChat, "tools" | "mcp_servers" | "all_mcp_servers" | "sampling">;

/** `change` is given the settings as they are when its turn comes. */
export function changeChoices(id: string, change: (now: ChatSettings) => Change): Promise<unknown> {
  return inTurn(async () => {
    if (id === unborn) {
      const { all_mcp_servers, ...changed } = change(newChat.get());
      newChat.set({ ...newChat.get(), ...changed, ...(all_mcp_servers && { mcp_servers: null }) });
      return true;
    }
    const now = await perform("chat.settings", { id }, { quiet: true });
    return now && perform("chat.configure", { id, ...change(now) }, { quiet: true });
  });
}

/** Has a chat that only follows its last reply keep that model. A pin counts as agreeing, so not at a new reader. */
export async function holdModel(id: string, { pinned, model }: Choices): Promise<void> {
  if (pinned || !model || (await call("chat.check_model", { id, ...model })).warning) return;
  await inTurn(() => perform("chat.configure", { id, ...model }, { quiet: true }));
}

/** It also becomes the model for new chats. */
export function chooseChatModel(id: string, choice: ModelChoice): Promise<void> {
  return inTurn(async () => {
    if (id === unborn) {
      newChat.set({ ...newChat.get(), model: { ...choice, local: false } });
      return chooseModel(choice);
    }
    if (!(await seekConsent(id, choice))) return;
    if (await perform("chat.configure", { id, ...choice }, { quiet: true })) await chooseModel(choice);
  });
}
