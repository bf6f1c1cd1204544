import { invoke } from "@tauri-apps/api/core";
import { listen } from "@tauri-apps/api/event";
import { getCurrentWebview } from "@tauri-apps/api/webview";
import { getCurrentWindow } from "@tauri-apps/api/window";
import { open, save } from "@tauri-apps/plugin-dialog";
import type { Backend } from "./backend";
import type { Event } from "./commands";

export const tauriBackend: Backend = {
  call: (command, workspace, args) => invoke("call", { command, workspace, args }),
  async subscribe(listener) {
    await listen<Event>("event", ({ payload }) => listener(payload));
  },
  desktop: {
    pickPath: (kind) => open({ directory: kind === "folder" }),
    pickDestination: (defaultPath) => save({ defaultPath }),
    onFileDrag(listener) {
      const listening = getCurrentWebview().onDragDropEvent(({ payload }) => {
        listener(payload.type === "drop" ? payload : { type: payload.type === "leave" ? "leave" : "over" });
      });
      return () => void listening.then((stop) => stop());
    },
    setZoom: (factor) => getCurrentWebview().setZoom(factor),
    guardClose(mayClose) {
      void getCurrentWindow().onCloseRequested(async (event) => {
        if (!(await mayClose())) event.preventDefault();
      });
    },
  },
};
