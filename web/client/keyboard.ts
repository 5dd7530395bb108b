import type { Terminal } from "@xterm/xterm";
import { type InputMessage, isSpecialKey } from "../../swi/console/messages.ts";
import { decodeTerminalKeys } from "../../swi/console/terminal-keys.ts";
import { LIMITS } from "../limits.ts";
import type { Notices } from "./notices.ts";

/** Keys that the machine never sees, because they copy, paste, zoom, move the focus or open a panel. */
function belongsToPage(event: KeyboardEvent, terminal: Terminal): boolean {
  const { ctrlKey, shiftKey, altKey, metaKey, key } = event;
  if (metaKey || (shiftKey && key === "Tab")) return true;
  // Ctrl with Alt is AltGr on Windows, and types characters.
  if (!ctrlKey || altKey) return false;
  const letter = key.toLowerCase();
  return (
    /^[v0=+-]$/.test(letter) || (letter === "c" && terminal.hasSelection()) || (shiftKey && /^Digit/.test(event.code))
  );
}

/** Sends what is typed or pasted into the terminal, and the state of each key. */
export function watchKeyboard(terminal: Terminal, notices: Notices, send: (message: InputMessage) => void): void {
  // Characters come from xterm.js, which follows the keyboard's layout, dead keys and input methods.
  terminal.onData((data) => {
    // Special keys are sent below. So a sequence here is Alt with a letter, which must not be taken for Escape.
    if (/^\x1b./s.test(data)) return;
    for (const message of decodeTerminalKeys(data)) send(message);
  });

  terminal.attachCustomKeyEventHandler((event) => {
    const { type, code, key } = event;
    // macOS reports no release for a key that comes up while Command is held.
    if (type === "keyup") send(key === "Meta" ? { type: "keys-released" } : { type: "key-state", code, down: false });
    if (belongsToPage(event, terminal)) return false;
    if (type !== "keydown" || event.isComposing) return true;
    if (!event.repeat) send({ type: "key-state", code, down: true });
    const scrollsOrPastes = event.shiftKey && /^(PageUp|PageDown|Insert)$/.test(key);
    if (!isSpecialKey(key) || scrollsOrPastes) return true;
    // A terminal's codes cannot tell Ctrl-Backspace from Ctrl-H, or Shift-Return from Return.
    send({ type: "key", key, shift: event.shiftKey, ctrl: event.ctrlKey });
    terminal.scrollToBottom();
    event.preventDefault();
    return false;
  });

  terminal.textarea?.addEventListener("blur", () => send({ type: "keys-released" }));
  // Once copied, the selection must go, or Ctrl-C would never again be Escape.
  terminal.element?.addEventListener("copy", () => terminal.clearSelection());
  terminal.element?.addEventListener(
    "paste",
    (event) => {
      event.preventDefault();
      event.stopPropagation();
      const text = event.clipboardData?.getData("text/plain") ?? "";
      const most = LIMITS.pasteCharacters;
      if (text.length <= most) send({ type: "text", text });
      else notices.warn(`A paste may have ${most.toLocaleString("en")} characters. Drop a file instead.`);
      terminal.scrollToBottom();
    },
    { capture: true },
  );
}
