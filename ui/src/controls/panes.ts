// A pane is one stop for the Tab key, and the arrow keys move within it. An element becomes one by `data-pane`, which
// is "column" if Up and Down move within it too. `data-home` marks where it is entered, and `data-own-keys` a form in
// it whose fields stay stops of their own.

const focusable = "a[href], button, input, select, textarea, [tabindex], [contenteditable=true]";

function stopsIn(root: Element): HTMLElement[] {
  return [...root.querySelectorAll<HTMLElement>(focusable)].filter(
    (element) =>
      element.tabIndex >= 0 && !element.matches(":disabled, [inert] *") && element.getClientRects().length > 0,
  );
}

function paneOf(element: Element): HTMLElement | null {
  const nearest = element.closest<HTMLElement>("[data-pane], [data-own-keys]");
  if (!nearest?.matches("[data-pane]")) return null;
  return (nearest.parentElement && paneOf(nearest.parentElement)) ?? nearest;
}

function homeOf(pane: HTMLElement): HTMLElement | undefined {
  const all = stopsIn(pane);
  return all.find((element) => element.matches("[data-home]")) ?? all[0];
}

function tab(from: Element, step: number): boolean {
  const own = paneOf(from) ?? from;
  const stops = [...new Set(stopsIn(document.body).map((element) => paneOf(element) ?? element))];
  const next = stops.at((stops.indexOf(own as HTMLElement) + step) % stops.length);
  if (!next || !stops.includes(own as HTMLElement) || (own === from && !paneOf(next))) return false;
  (paneOf(next) ? homeOf(next) : next)?.focus();
  return true;
}

/** Moves the focus to the next control of its pane, or the one before. False if there is none. */
export function stepInPane(from: HTMLElement, step: number): boolean {
  const pane = paneOf(from);
  const all = pane ? stopsIn(pane).filter((element) => paneOf(element) === pane) : [];
  const frame = from.getBoundingClientRect();
  // From a region that scrolls, the way leads to what is in view in it.
  const inView = all.filter((element) => {
    const { top, bottom } = element.getBoundingClientRect();
    return element !== from && from.contains(element) && bottom > frame.top && top < frame.bottom;
  });
  const next = inView.at(step > 0 ? 0 : -1) ?? all[all.indexOf(from) + step];
  next?.focus();
  return !!next;
}

/** Whether the element has a use for this arrow itself. */
function usesArrow(element: HTMLElement, key: string): boolean {
  if (key === "ArrowUp" || key === "ArrowDown")
    return paneOf(element)?.dataset.pane !== "column" || element.matches("input, select, [role=listbox]");
  const forward = key === "ArrowRight";
  if (element instanceof HTMLInputElement && element.selectionStart !== null)
    return forward ? element.selectionStart < element.value.length : element.selectionEnd !== 0;
  const { scrollLeft, scrollWidth, clientWidth } = element;
  return element.matches("[tabindex]") && (forward ? scrollLeft + clientWidth + 1 < scrollWidth : scrollLeft > 0);
}

const steps: Record<string, number> = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };

/** Dialogs, menus and popovers lie outside `root`, and keep their keys. */
export function followPaneKeys(root: HTMLElement): void {
  root.addEventListener(
    "keydown",
    (event) => {
      const { key, target, shiftKey, ctrlKey, metaKey, altKey, isComposing } = event;
      const step = steps[key];
      if (!step || shiftKey || ctrlKey || metaKey || altKey || isComposing || !(target instanceof HTMLElement)) return;
      if (usesArrow(target, key) || !stepInPane(target, step)) return;
      event.preventDefault();
      event.stopPropagation();
    },
    true,
  );
  window.addEventListener("keydown", (event) => {
    const { key, target, shiftKey, defaultPrevented } = event;
    if (key !== "Tab" || defaultPrevented || !(target instanceof Element) || !root.contains(target)) return;
    if (tab(target, shiftKey ? -1 : 1)) event.preventDefault();
  });
}
