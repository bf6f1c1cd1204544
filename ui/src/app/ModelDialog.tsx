import { useStore } from "../controls/store";
import { chooseChatModel, openChat, useChoices } from "../conversation/choices";
import { chooseModel, useChosenModel } from "../models/choice";
import { ModelPicker } from "../models/ModelPicker";
import { route } from "../navigation/route";
import { chooseTemporaryModel, temporaryChat } from "../temporary/chat";

/** Chooses the model of the chat on screen, or with none the model for new chats. */
export function ModelDialog() {
  const usual = useChosenModel();
  const conversation = useStore(openChat);
  const { model } = useChoices(conversation);
  const temporary = useStore(temporaryChat).model ?? usual;
  if (useStore(route).view.type === "temporary")
    return <ModelPicker chosen={temporary} onChoose={chooseTemporaryModel} />;
  if (conversation !== undefined)
    return <ModelPicker chosen={model} onChoose={(next) => chooseChatModel(conversation, next)} />;
  return <ModelPicker chosen={usual} onChoose={chooseModel} />;
}
