import { button } from "./elements.ts";
import { noticeCard } from "./notices.ts";
import type { Page } from "./panels/panel.ts";

/** Says, over the display, whenever there is no running machine behind it. */
export function showLinkStatus(area: HTMLElement, { connection, display, notices }: Page): void {
  let showing = "";
  /** The first of the choices is the usual one. */
  const show = (text: string, choices: Record<string, () => void> = {}): void => {
    // A screen reader would say it again at each retry.
    if (text === showing) return;
    showing = text;
    const buttons = Object.entries(choices).map(([label, action], index) =>
      button({ label, className: index === 0 ? "primary" : "solid" }, action),
    );
    area.replaceChildren(noticeCard("problem", text, ...buttons));
    if (document.activeElement === display.terminal.xterm.textarea) buttons[0]?.focus();
  };
  const clear = (): void => {
    if (area.contains(document.activeElement)) display.focus();
    showing = "";
    area.replaceChildren();
  };

  const reconnect = (): void => {
    clear();
    connection.connect();
  };

  connection.on("attached", clear);
  connection.on("restarted", clear);
  connection.on("replaced", () =>
    notices.tell("Your last machine has gone, so this is a fresh one. The disc is as it was."),
  );
  connection.on("disconnected", ({ reason, state }) => {
    if (state === "retrying") show(`Disconnected. ${reason} Trying again…`);
    else if (state === "refused") show(reason, { "Try again": reconnect });
    else show(reason, { "Start another": () => connection.connectToAnother(), "Bring it back": reconnect });
  });
  connection.on("stopped", ({ problem }) => {
    show(`The machine has stopped.${problem ? `\n${problem}` : ""}`, { "Start again": () => display.reset() });
  });
  // What is said of an extension outdates what was said before.
  let extensionNotice: HTMLElement | undefined;
  connection.on("notice", ({ text, failed }) => {
    extensionNotice?.remove();
    extensionNotice = failed ? notices.warn(text) : notices.tell(text);
  });
  connection.on("unresponsive", () => notices.warn("The machine is not responding. Reset will start it afresh."));
}
