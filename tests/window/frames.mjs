// Frame times, for the benchmarks.

/** Runs in the page. The gaps between frames, while the element is scrolled by `step` pixels in each. */
export async function timeFrames(selector, duration, step) {
  const scrolled = document.querySelector(selector);
  const times = [await new Promise(requestAnimationFrame)];
  while (times.at(-1) - times[0] < duration) {
    if (step) scrolled.scrollTop += step;
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(1).map((time, index) => time - times[index]);
}

export function summary(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => Math.round(sorted[Math.floor(share * (sorted.length - 1))]);
  return { count: times.length, median: at(0.5), p95: at(0.95), longest: at(1) };
}
