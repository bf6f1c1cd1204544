// Where typing goes, and what WebKitGTK leaves undone about it.
import { pressed } from "./keys";

export function isEditable(target: EventTarget | null): boolean {
  return target instanceof Element && !!target.closest("input, textarea, [contenteditable=true]");
}

/** False where no composer is on screen, or something modal lies over it. */
export function focusComposer(): boolean {
  const composer = document.querySelector<HTMLElement>("[data-composer]");
  if (!composer || document.querySelector("[role=dialog], [role=alertdialog], [role=menu]")) return false;
  composer.focus();
  return document.activeElement === composer;
}

/** For when what had the focus has gone from the page. */
export function catchFocus(): void {
  if (document.activeElement === document.body) focusComposer();
}

const editingKeys = { "Mod+Z": "undo", "Mod+Shift+Z": "redo", "Mod+Y": "redo" };

export function followTyping(): void {
  window.addEventListener("keydown", (event) => {
    const { key, target, ctrlKey, metaKey, defaultPrevented } = event;
    if (defaultPrevented) return;
    if (isEditable(target)) {
      // WebKitGTK keeps a field's history, and binds no key to it.
      const command = Object.entries(editingKeys).find(([keys]) => pressed(event, keys))?.[1];
      if (command && document.execCommand(command)) event.preventDefault();
    } else if (!(target instanceof HTMLSelectElement)) {
      const isText = /^\S$/u.test(key) || key === "Dead";
      // The browser then types the key where the focus has gone.
      if ((isText && !ctrlKey && !metaKey) || pressed(event, "Mod+V")) focusComposer();
    }
  });
}
