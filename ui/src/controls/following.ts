const takingOver = ["wheel", "pointerdown", "keydown", "touchstart"];
/** What lies around an element goes on being measured and drawn for a while, which moves it. */
const settlingFrames = 45;

/**
 * Gives the function that scrolls to an element, until the person takes over. One that is drawn again later stays where
 * it is.
 */
export function follower(signal: AbortSignal, block: ScrollLogicalPosition): (element: Element | null) => void {
  let [followed, frames, running] = [null as Element | null, settlingFrames, false];
  const takeOver = () => frames < settlingFrames && (frames = 0);
  for (const type of takingOver) window.addEventListener(type, takeOver, { capture: true, signal });

  function follow() {
    running = frames > 0 && !signal.aborted && !!followed?.isConnected;
    if (!running || !followed) return;
    frames--;
    followed.scrollIntoView({ block });
    requestAnimationFrame(follow);
  }
  return (element) => {
    if (!element) return;
    followed = element;
    // Not at once: a list that draws only what is in view must measure the element's row before it hears of the
    // scrolling, or it takes a place deep in a tall row for many rows on, and drops this one. What a frame scrolls is
    // reported in the next, after its sizes.
    if (!running) requestAnimationFrame(follow);
    running = true;
  };
}
