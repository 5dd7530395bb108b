import { OsByte, OsWord } from "../../../../kernel/numbers/os-byte.ts";
import { Swi } from "../../../../kernel/numbers/swis.ts";
import { Vdu } from "../../../../kernel/numbers/vdu.ts";
import { fail } from "../../errors.ts";
import { Token } from "../../program/tokens.ts";
import type { Compilation, StatementTable } from "../compilation.ts";
import { destination, type Reference, store, takesString } from "../references.ts";
import { integer } from "../values.ts";
import { halfWords, taking } from "./devices.ts";

/** The first byte of the block for OsWord.Pointer. */
const enum Pointer {
  Bounds = 1,
  Multipliers = 2,
  MousePosition = 3,
  PointerPosition = 5,
}

/** VDU 19's second parameter. */
const POINTER_PALETTE = 25;
/** X, Y, the buttons and the time, which may be left out. */
const MOST_RESULTS = 4;

/** What follows POINT TO. */
export const pointTo = taking(2, 2, (system, x, y) =>
  system.word(OsWord.Pointer, Pointer.PointerPosition, ...halfWords(x, y)),
);

const FORMS: StatementTable = {
  [Token.ON]: (c) =>
    taking(0, c.cursor.atEnd ? 0 : 1, (system, shape = 1) => system.swi(Swi.OS_Byte, OsByte.SelectPointer, shape))(c),
  [Token.OFF]: taking(0, 0, (system) => system.swi(Swi.OS_Byte, OsByte.SelectPointer, 0)),
  [Token.TO]: taking(2, 2, (system, x, y) => system.word(OsWord.Pointer, Pointer.MousePosition, ...halfWords(x, y))),
  [Token.STEP]: taking(1, 2, (system, x, y = x) => system.word(OsWord.Pointer, Pointer.Multipliers, x, y)),
  [Token.COLOUR]: taking(4, 4, (system, colour, ...rgb) => system.vdu(Vdu.Palette, colour, POINTER_PALETTE, ...rgb)),
  [Token.RECTANGLE]: taking(4, 4, (system, x, y, width, height) =>
    system.word(OsWord.Pointer, Pointer.Bounds, ...halfWords(x, y, x + width, y + height)),
  ),
};

function readMouse(c: Compilation): void {
  const targets: Reference[] = [];
  do {
    const target = destination(c, "badMouseVariable");
    targets.push(takesString(target) ? fail("badMouseVariable") : target);
  } while (targets.length < MOST_RESULTS && c.cursor.accept(","));
  if (targets.length < MOST_RESULTS - 1) fail("missingComma");
  const { system } = c.runtime;
  c.effect(() => system.swi(Swi.OS_Mouse));
  const values = targets.map((_, register) => integer(c, `${c.out.constant(system.registers)}[${register}]|0`));
  for (const [index, target] of targets.entries()) store(c, target, values[index]);
}

export const MOUSE: StatementTable = {
  [Token.MOUSE](c) {
    const form = FORMS[c.cursor.peek()];
    if (form) c.cursor.next();
    (form ?? readMouse)(c);
  },
};
