import type { Connection } from "../connection.ts";

/** A paused machine takes no keys. So the display says that it is paused, and `onPause` can offer a way to go on. */
export function watchPauses(connection: Connection, display: HTMLElement, onPause: () => void): void {
  let paused = false;
  const show = (nowPaused: boolean): void => {
    if (nowPaused && !paused) onPause();
    paused = nowPaused;
    display.classList.toggle("paused", paused);
  };
  connection.on("debug-state", ({ stop }) => show(stop !== undefined));
  for (const type of ["restarted", "stopped", "disconnected"] as const) connection.on(type, () => show(false));
}
