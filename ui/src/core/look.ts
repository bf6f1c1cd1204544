// How the window is arranged on this device, in every workspace.
import { call, desktop } from "../backend/connection";
import { Store } from "../controls/store";
import { toast } from "../controls/toasts";

export type Look = { collapsed?: boolean; zoom?: number; pinnedFolded?: boolean; foldersFolded?: boolean };

export const look = new Store<Look>({});

export const zooms = [0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2];

export function applyLook(next: Look): void {
  if (next.zoom !== look.get().zoom) void desktop?.setZoom(next.zoom ?? 1);
  look.set(next);
}

export function changeLook(change: Look): void {
  applyLook({ ...look.get(), ...change });
  call("window.keep", { look: look.get() }).catch(() => toast({ text: "That holds until you close the window." }));
}

export function zoomBy(step: number): void {
  const zoom = zooms[zooms.indexOf(look.get().zoom ?? 1) + step];
  if (zoom) changeLook({ zoom });
}
