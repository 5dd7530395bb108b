import { describe, expect, it } from "vitest";
import { TestScreen } from "./test-screen.ts";

// Nothing that a program prints may reach a terminal as a control character, whether it is written there or piped.

const EVERY_BYTE = Array.from({ length: 256 }, (_, byte) => byte);
/** Setting the title, clearing the screen and starting a device control string, in seven bits and in eight. */
const ATTACK = "\x1b]0;title\x07\x1b[3J\x1bP\x9d0;title\x9c\x9b3J\x90\x7f";
const PRINTER_ON = 2;
const TO_PRINTER = 1;
/** Completes any sequence, and undoes VDU 21, 14 and 28. */
const RECOVER = [...new Array(9).fill(0), 6, 15, 26];
const VDU_MODE = 22;

const WAYS = [
  ["as text", () => {}],
  ["with the printer on", (screen) => screen.vdu(PRINTER_ON)],
  ["at the graphics cursor", (screen) => screen.vdu(5)],
  ["in teletext", (screen) => screen.mode(7)],
  ["as teletext mosaics", (screen) => screen.mode(7), [0x91]],
  ["after VDU 1", (screen) => screen.vdu(PRINTER_ON), [TO_PRINTER]],
  ["after VDU 27", () => {}, [27]],
];

/** The only sequences that the driver has need of. */
const OWN_SEQUENCES = /\x1b\[(\d*[AGHK]|[23]J|0(;\d+)*m|\?25[hl])|[\r\n]/g;

describe.each([
  ["a pipe", {}, /\n/g],
  ["a terminal", { terminal: { columns: 80, rows: 32, page: false } }, OWN_SEQUENCES],
])("%s", (_, options, allowed) => {
  const screen = new TestScreen(options);

  it.each(WAYS)("gets no control character from any byte sent %s", (_, prepare, prefix = []) => {
    screen.mode(12).vdu(3);
    prepare(screen);
    screen.machine.output = "";
    for (const byte of EVERY_BYTE.filter((code) => code !== VDU_MODE)) screen.vdu(prefix, byte).vdu(RECOVER);
    screen.vdu(4, 3, 12, ATTACK);
    const { output } = screen.machine;
    expect(output).toContain("title");
    expect(output).not.toContain("\x1b[3J");
    expect(output.replace(allowed, "")).not.toMatch(/\p{Cc}/u);
  });
});
