import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";

const [IRQ, SVC] = [2, 3];
const IRQS_MASKED = 0x80;

/** Adds R0, R11 and the PSR to the list whose end is at R12, and passes the call on with the flags unchanged. */
const SPY = `
        STMFD   R13!, {R1, R14}
        LDR     R1, [R12]
        MRS     R14, CPSR
        STMIA   R1!, {R0, R11, R14}
        STR     R1, [R12]
        LDMFD   R13!, {R1, PC}`;

describe.each([26, 32])("a %i-bit claimant", (bits) => {
  const machine = boot({ bits });
  const { memory } = machine;
  const spy = machine.load(SPY).address;
  const list = machine.allocate(0x4000);
  const block = machine.allocate(64);

  const swi =
    (...args) =>
    () =>
      machine.swi(...args);
  const command = (line) => () => machine.command(line);
  const vdu = (...bytes) => swi("OS_WriteN", Uint8Array.from(bytes), bytes.length);
  const typing =
    (name, ...args) =>
    () =>
      machine.type("\n").swi(name, ...args);
  const onFile = (name, reason) => () => {
    const [handle] = machine.swi("OS_Find", 0x80, "RAM:open");
    machine.swi(name, reason, handle, block, 1);
    machine.swi("OS_Find", 0, handle);
  };

  function firstCall(vector, action) {
    memory.writeWord(list, list + 4);
    machine.swi("OS_Claim", vector, spy, list);
    action();
    machine.swi("OS_Release", vector, spy, list);
    expect(memory.readWord(list)).toBeGreaterThan(list + 4);
    const [r0, r11, psr] = [4, 8, 12].map((offset) => memory.readWord(list + offset));
    return { r0, r11, psr, mode: (psr & 0x1f) - (bits === 32 ? 0x10 : 0) };
  }

  it.each([
    ["WrchV", 0x03, SVC, 65, swi("OS_WriteC", 65)],
    ["RdchV", 0x04, SVC, undefined, typing("OS_ReadC")],
    ["CLIV", 0x05, SVC, undefined, command("| nothing")],
    ["ByteV", 0x06, SVC, 1, command("FX 1,2")],
    ["WordV", 0x07, SVC, 3, swi("OS_Word", 3, block)],
    ["FileV", 0x08, SVC, 0, command("Save RAM:saved 8000 +10")],
    ["ArgsV", 0x09, SVC, 2, onFile("OS_Args", 2)],
    ["BGetV", 0x0a, SVC, undefined, onFile("OS_BGet", 0)],
    ["BPutV", 0x0b, SVC, 66, onFile("OS_BPut", 66)],
    ["GBPBV", 0x0c, SVC, 2, onFile("OS_GBPB", 2)],
    ["FindV", 0x0d, SVC, 0x80, onFile("OS_Args", 2)],
    ["ReadLineV", 0x0e, SVC, block, typing("OS_ReadLine", block, 10, 32, 255)],
    ["FSCV", 0x0f, SVC, 0, command("Dir RAM:$")],
    ["KeyV", 0x13, IRQ, 2, typing("OS_ReadC")],
    ["InsV", 0x14, IRQ, 13, typing("OS_ReadC")],
    ["RemV", 0x15, SVC, undefined, swi("OS_Byte", 145, 3)],
    ["CnpV", 0x16, SVC, undefined, command("FX 21,3")],
    ["UKVDU23V", 0x17, SVC, 28, vdu(23, 28, 0, 0, 0, 0, 0, 0, 0, 0)],
    ["UKPLOTV", 0x19, SVC, 240, vdu(25, 240, 0, 0, 0, 0)],
    ["MouseV", 0x1a, SVC, undefined, swi("OS_Mouse")],
    ["VDUXV", 0x1b, SVC, 10, () => ["FX 3,32", "Echo", "FX 3,0"].map((line) => machine.command(line))],
    ["TickerV", 0x1c, IRQ, undefined, () => machine.wait(2)],
    ["UpCallV", 0x1d, SVC, 3, command("Create RAM:created")],
    ["ChangeEnvironmentV", 0x1e, SVC, 14, swi("OS_ChangeEnvironment", 14)],
    ["SpriteV", 0x1f, SVC, 8, swi("XOS_SpriteOp", 8)],
    ["ColourV", 0x22, SVC, undefined, swi("ColourTrans_InvalidateCache")],
    ["PaletteV", 0x23, SVC, 1, swi("OS_ReadPalette", 1, 16)],
    ["SerialV", 0x24, SVC, 1, swi("OS_SerialOp", 1, -1)],
  ])("of %s is called in the right mode", (_, vector, mode, r0, action) => {
    expect(firstCall(vector, action)).toMatchObject(r0 === undefined ? { mode } : { mode, r0 });
  });

  it("of UKSWIV finds the SWI's number in R11", () => {
    expect(firstCall(0x18, swi(0xe1234))).toMatchObject({ mode: SVC, r11: 0xc1234 });
  });

  it("of EventV has interrupts masked when a SWI fills a buffer, and so has one of MouseV", () => {
    machine.swi("OS_Byte", 14, 2);
    const calls = [firstCall(0x10, swi("OS_Byte", 153, 0, 65)), firstCall(0x1a, swi("OS_Mouse"))];
    expect(calls.map(({ psr }) => psr & IRQS_MASKED)).toEqual([IRQS_MASKED, IRQS_MASKED]);
  });

  // Only a program can raise 3, 7, 8 and 9 here: there is no analogue port, serial line or network.
  it.each([3, 7, 8, 9])("of EventV gets event %i from OS_GenerateEvent with interrupts masked", (event) => {
    machine.swi("OS_Byte", 14, event);
    const { r0, mode, psr } = firstCall(0x10, swi("OS_GenerateEvent", event));
    expect([r0, mode, psr & IRQS_MASKED]).toEqual([event, SVC, IRQS_MASKED]);
  });
});
