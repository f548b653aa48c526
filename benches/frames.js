// Times a gesture on a page's picture, with one event for each frame.
import { frame, shoot } from "../tests/browser/harness.js";

const FRAMES = 120;

/**
 * Prints the frames a second, the page's own CPU time for each, which a busy machine changes little, and how long it is from
 * the last event until the picture is drawn in full.
 * @param {(i: number) => object} eventOf With its `type`.
 */
export async function timeGesture(page, what, eventOf) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const cpuSeconds = async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    return metrics.find(({ name }) => name === "TaskDuration").value;
  };
  const events = Array.from({ length: FRAMES }, (_, i) => eventOf(i));
  await frame(page);
  const before = await cpuSeconds();
  const { moving, settling } = await page.evaluate(async (events) => {
    const canvas = document.querySelector("canvas[data-view]");
    const start = performance.now();
    for (const own of events) {
      const Kind = own.type === "wheel" ? WheelEvent : PointerEvent;
      canvas.dispatchEvent(new Kind(own.type, own));
      await new Promise(requestAnimationFrame);
    }
    const end = performance.now();
    while (canvas.hasAttribute("data-rough"))
      await new Promise(requestAnimationFrame);
    return { moving: end - start, settling: performance.now() - end };
  }, events);
  const cpu = (1000 * ((await cpuSeconds()) - before)) / FRAMES;
  await session.detach();
  console.log(
    `${what}: ${((1000 * FRAMES) / moving).toFixed(0)} frames a second, ${cpu.toFixed(1)} ms of CPU each, ` +
      `in full after ${settling.toFixed(0)} ms`,
  );
  await shoot(page, what);
}

/** In to 36 times the size and out again, twice. */
export function timeZooming(page, what) {
  return timeGesture(page, what, (i) => ({
    type: "wheel",
    deltaY: i % 60 < 30 ? -60 : 60,
    clientX: 500,
    clientY: 400,
  }));
}
