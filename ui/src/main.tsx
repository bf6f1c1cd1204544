import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { App } from "./app/App";
import { readFirstScreen } from "./app/firstScreen";
import { loadRest } from "./app/loading";
import { connect, desktop } from "./backend/connection";
import { Confirmation } from "./controls/confirm";
import { followPaneKeys } from "./controls/panes";
import { Toasts } from "./controls/toasts";
import { followTyping, isEditable } from "./controls/typing";
import { followEvents, queryClient } from "./core/queries";
import { flushDrafts, mayLeave } from "./drafts/drafts";
import { isReload } from "./drafts/resuming";
import "./styles/theme.css";

const root = document.getElementById("root")!;
followEvents();
followTyping();
followPaneKeys(root);
desktop?.guardClose(mayLeave);
window.addEventListener("blur", () => void flushDrafts());

// The webview's own menu offers Reload and Back, which would drop unsaved text. It stays where it offers Copy and Paste.
window.addEventListener("contextmenu", (event) => {
  if (!isEditable(event.target) && getSelection()?.isCollapsed !== false) event.preventDefault();
});

// Text that is laid out before its font has come makes the system search for a stand-in, and is then laid out again.
const font = document.fonts.load('1em "Inter Variable"').catch(() => undefined);
const [, hasWorkspace] = await Promise.all([connect(), readFirstScreen(), font]);
// A start shows the composer first. A switch shows everything at once.
const composerFirst = hasWorkspace && !isReload();
if (!composerFirst) await loadRest(hasWorkspace);

createRoot(root).render(
  <QueryClientProvider client={queryClient}>
    <App />
    <Confirmation />
    <Toasts />
  </QueryClientProvider>,
);

if (composerFirst) setTimeout(() => void loadRest(true), 30);
