import { useState } from "react";
import { OptionButton } from "../controls/Button";
import type { Action } from "../controls/Menu";
import { ContentPane, PaneHeader, PaneTitle } from "../controls/Pane";

import { useStore } from "../controls/store";
import { focusComposer } from "../controls/typing";
import { capitalised } from "../controls/wording";
import { AudienceChoice } from "../conversation/Audience";
import { chooseChatModel, unborn } from "../conversation/choices";
import { Composer } from "../conversation/Composer";
import { ComposerArea } from "../conversation/MessageBox";
import { sendWritten, useStarting } from "../conversation/useAsking";
import { useData } from "../core/queries";
import { useWorkspace } from "../core/workspace";
import { useFolderOfNewChat } from "../drafts/resuming";
import { unsentKey, useUnsentText, useUnsentUploads } from "../drafts/unsent";
import { discussionAction, newChatAction, temporaryChatAction } from "../items/creation";
import type { ModelChoice } from "../models/choice";

import type { ChatView } from "../navigation/route";
import { rest } from "./loading";

function Greeting({ people }: { people: boolean }) {
  const { description } = useWorkspace();
  return (
    <div className="text-center">
      <h2 className="text-2xl font-semibold tracking-tight">{people ? "Talk it over" : "What is on your mind?"}</h2>
      <p dir="auto" className="mt-1 line-clamp-3 text-soft empty:hidden">
        {people ? "This is between people. No model takes part." : description}
      </p>
    </div>
  );
}

export function NewChat({ view: { people = false, folder: chosen, tag } }: { view: ChatView }) {
  const [{ personal }, loaded] = [useWorkspace(), useStore(rest)];
  const folder = useFolderOfNewChat(chosen);
  const [asked, setAsked] = useState(0);
  const askForKey = () => setAsked((times) => times + 1);
  const asking = useStarting(people, { folder, tags: tag ? [tag] : undefined }, askForKey);
  const needsProvider = useData("provider.list", {}).data?.length === 0 && !people;
  const [[text], uploads] = [useUnsentText(unsentKey(unborn)), useUnsentUploads(unsentKey(unborn))];

  function holdBack() {
    if (needsProvider) askForKey();
    return needsProvider;
  }

  function onConnected(model?: ModelChoice) {
    setAsked(0);
    focusComposer();
    if (!model) return;
    void chooseChatModel(unborn, model);
    void sendWritten(unborn, asking, true);
  }

  const others: Action[] = [...(personal ? [] : [people ? newChatAction : discussionAction]), temporaryChatAction];
  return (
    <ContentPane label={people ? "New discussion" : "New chat"}>
      <PaneHeader>
        <PaneTitle>{people ? "New discussion" : "New chat"}</PaneTitle>
        {loaded &&
          others.map(({ label, icon, run }) => (
            <OptionButton key={label} icon={icon} aria-label={label} onClick={run}>
              {capitalised(label.replace("New ", ""))}
            </OptionButton>
          ))}
      </PaneHeader>
      <div className="mb-2 flex min-h-0 flex-1 overflow-y-auto">
        {loaded && (
          <div className="m-auto grid w-full max-w-xl grid-cols-1 gap-5 px-6 py-4">
            {!people && !personal && needsProvider && <loaded.Latest />}
            {needsProvider ? (
              <loaded.ProviderCard
                sends={!!text?.trim() || uploads.length > 0}
                asked={asked}
                onConnected={onConnected}
              />
            ) : (
              <Greeting people={people} />
            )}
            {!people && !personal && !needsProvider && <loaded.Latest />}
            {!people && <loaded.FirstSteps />}{" "}
          </div>
        )}
      </div>
      <ComposerArea>
        <Composer
          key={String(people)}
          conversation={unborn}
          people={people}
          place={{ folder }}
          audience={<AudienceChoice folder={chosen} />}
          asking={asking}
          autoFocus
          holdBack={holdBack}
          bare={!loaded}
        />
      </ComposerArea>
    </ContentPane>
  );
}
