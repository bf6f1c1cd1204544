import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { App } from "./app/App";
import { readFirstScreen } from "./app/firstScreen";
import { connect, desktop } from "./backend/connection";
import { Confirmation } from "./controls/confirm";
import { Toasts } from "./controls/toasts";
import { followEvents, queryClient } from "./core/queries";
import { flushDrafts, mayLeave } from "./drafts/drafts";
import "./styles/theme.css";

followEvents();
desktop?.guardClose(mayLeave);
window.addEventListener("blur", () => void flushDrafts());

// The webview's own menu offers Reload and Back, which would drop unsaved text. It stays where it offers Copy and Paste.
window.addEventListener("contextmenu", (event) => {
  const editable = event.target instanceof Element && event.target.closest("input, textarea, [contenteditable=true]");
  if (!editable && getSelection()?.isCollapsed !== false) event.preventDefault();
});

// Text that is laid out before its font has come makes the system search for a stand-in, and is then laid out again.
const font = document.fonts.load('1em "Inter Variable"').catch(() => undefined);
await connect();
await Promise.all([readFirstScreen(), font]);

createRoot(document.getElementById("root")!).render(
  <QueryClientProvider client={queryClient}>
    <App />
    <Confirmation />
    <Toasts />
  </QueryClientProvider>,
);
