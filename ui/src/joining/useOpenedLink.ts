import { useEffect } from "react";
import { call, onEvent } from "../backend/connection";
import { openDialog } from "../navigation/dialogs";

async function takeOpenedLink(): Promise<void> {
  // If this fails because the app has just locked, the core keeps the link for after the unlock.
  const opened = await call("link.take_opened", {}).catch(() => null);
  if (opened?.link) openDialog({ name: "join", link: opened.link });
}

/** Goes on with a coterie:// link, also one that was opened before there was an account, or while locked. */
export function useOpenedLink(): void {
  useEffect(() => {
    void takeOpenedLink();
    return onEvent(({ type }) => type === "link" && void takeOpenedLink());
  }, []);
}
