import { boot } from "swibox/testing";
import { describe, expect, test } from "vitest";
import { byte, codes, readKeys, variable, watch, watchEvent, word } from "./support.ts";

function readLine(typed, { flags = 0, length = 20, lowest = 32, highest = 126, echo = 0, swi = "OS_ReadLine" } = {}) {
  const machine = boot().type(typed);
  const echoed = watch(machine, "WrchV", 1);
  const buffer = machine.allocate(32);
  const wide = swi === "OS_ReadLine32";
  const result = machine.swi(swi, buffer | (wide ? 0 : flags), length, lowest, highest, echo | (wide ? flags : 0));
  const line = String.fromCharCode(...machine.memory.readBytes(buffer, result[1] + 1));
  return { line, echo: String.fromCharCode(...echoed.flat()), escaped: result.flags.c };
}

describe("a pipe", () => {
  test("gives OS_ReadC each character, with LF as Return, and then ends the run with status 3", () => {
    const machine = boot().type("a£\0\n");
    expect([1, 2, 3, 4].map(() => machine.swi("OS_ReadC")[0])).toEqual([97, 163, 0, 13]);
    expect(() => machine.swi("OS_ReadC")).toThrow(expect.objectContaining({ status: 3 }));
  });

  test("lets a timed wait time out, after its time", () => {
    const machine = boot();
    const result = machine.swi("OS_Byte", 129, 44, 1);
    expect([result[2], result.flags.c, word(machine, 1, [], 2)]).toEqual([255, true, [44, 1]]);
  });

  test("loses nothing to a flush, even when a program has been polling the buffer", () => {
    const machine = boot().type("xy");
    byte(machine, 15, 0);
    expect(byte(machine, 128, 255)[0]).toBe(0);
    machine.with((os) => {
      while (os.swi("OS_Byte", 128, 255)[1] === 0);
    });
    byte(machine, 21, 0);
    expect(readKeys(machine)).toEqual(codes("xy"));
  });

  test("does not give back a character that was read before a flush", () => {
    const machine = boot().type("xy");
    machine.swi("OS_ReadC");
    byte(machine, 138, 0, 120);
    byte(machine, 21, 0);
    expect(readKeys(machine)).toEqual(codes("y"));
  });

  test("has an ESC that is Escape only when it is read", () => {
    const machine = boot().type("a\x1bb");
    expect(machine.swi("OS_ReadC").flags.c).toBe(false);
    expect(machine.swi("OS_ReadEscapeState").flags.c).toBe(false);
    const result = machine.swi("OS_ReadC");
    expect([result[0], result.flags.c, machine.swi("OS_ReadEscapeState").flags.c]).toEqual([27, true, true]);
    expect(byte(machine, 129)[1]).toBe(27);
    expect([byte(machine, 126)[0], byte(machine, 126)[0]]).toEqual([255, 0]);
    expect(machine.swi("OS_ReadC")[0]).toBe(98);
  });

  test("brings keys through KeyV, the events and InsV, in IRQ mode", () => {
    const machine = boot().type("a");
    const { address, symbols } = machine.load(`
        MOV     R12, PC
        STR     R12, mode
        MOV     PC, R14
mode    DCD     0`);
    machine.swi("OS_Claim", 0x14, address, 0);
    const [inserted, transitions, entered] = [
      watch(machine, "InsV", 2),
      watchEvent(machine, 11, 2),
      watchEvent(machine, 2, 2),
    ];
    machine.swi("OS_ReadC");
    expect(inserted).toEqual([[97, 0]]);
    expect(transitions.flat()).toEqual([1, 0x3c, 0, 0x3c]);
    expect(entered).toEqual([[0, 97]]);
    expect(machine.memory.readWord(symbols.mode) & 3).toBe(2);
  });
});

test("a claimant of RdchV supplies OS_ReadC and OS_ReadLine", () => {
  const machine = boot();
  const supply = codes("?hi\r");
  machine.with((os) =>
    os.claim("RdchV", ({ r, flags }) => {
      r[0] = supply.shift();
      flags.c = false;
      return "intercept";
    }),
  );
  expect(machine.swi("OS_ReadC")[0]).toBe(63);
  expect(machine.swi("OS_ReadLine", machine.allocate(8), 7, 32, 126)[1]).toBe(2);
});

test("redirected input comes first, then *Exec, then the keyboard; each file is closed at its end", () => {
  const machine = boot().type("k");
  machine.with((os) => {
    os.files.write("RAM:$.exec", "e\n");
    os.files.write("RAM:$.in", "r");
  });
  machine.command("Exec RAM:$.exec");
  machine.swi("OS_ChangeRedirection", machine.swi("OS_Find", 0x40, "RAM:$.in")[0], -1);
  expect(readKeys(machine)).toEqual(codes("re\nk"));
  expect([variable(machine, 198), machine.swi("OS_ChangeRedirection", -1, -1)[0]]).toEqual([0, 0]);
  expect(() => machine.command("Exec RAM:$.missing")).toThrow(/not found/);
});

test("*FX 2,1 reads the serial buffer, raw unless *FX 181 says otherwise", () => {
  const machine = boot().type("k");
  expect(byte(machine, 2, 1)[0]).toBe(0);
  for (const code of [27, 0x81]) byte(machine, 153, 1, code);
  expect(readKeys(machine)).toEqual([27, 0x81]);
  byte(machine, 181, 0, 0);
  byte(machine, 153, 1, 27);
  expect(machine.swi("OS_ReadEscapeState").flags.c).toBe(true);
});

describe("OS_ReadLine", () => {
  test.each([
    ["echoes, and ends the line with Return", "ab\n", {}, "ab\r", "ab\n\r"],
    ["rubs out with Delete and Backspace", "\x7fabc\x7f\bd\n", {}, "ad\r", "abc\x7f\x7fd\n\r"],
    ["rubs out the line with Ctrl-U", "ab\x15c\n", {}, "c\r", "ab\x7f\x7fc\n\r"],
    ["beeps when full", "abc\n", { length: 2 }, "ab\r", "ab\x07\n\r"],
    ["echoes what is out of range", "a1\n", { lowest: 48, highest: 57 }, "1\r", "a1\n\r"],
    ["does not with bit 31", "a1\n", { lowest: 48, highest: 57, flags: 1 << 31 }, "1\r", "1\n\r"],
    ["echoes R4 with bit 30", "ab\n", { flags: 1 << 30, echo: 45 }, "ab\r", "--\n\r"],
    ["leaves a VDU sequence's parameters out", "\x11ab\n", {}, "b\r", "\x11ab\n\r"],
    ["takes flags in R4 as ReadLine32", "ab\n", { swi: "OS_ReadLine32", flags: 1 << 30, echo: 42 }, "ab\r", "**\n\r"],
  ])("%s", (_, typed, options, line, echo) => {
    expect(readLine(typed, options)).toEqual({ line, echo, escaped: false });
  });

  test("sets carry for Escape, with no new line", () => {
    expect(readLine("ab\x1b")).toEqual({ line: "ab\r", echo: "ab", escaped: true });
  });

  test("goes down ReadLineV, as OS_Word 0 does", () => {
    const machine = boot().type("hello\n");
    const seen = watch(machine, "ReadLineV", 4);
    expect(machine.swi("OS_Word", 0, Uint8Array.of(0x00, 0x90, 9, 32, 126))[2]).toBe(5);
    expect([seen, machine.memory.readString(0x9000)]).toEqual([[[0x9000, 9, 32, 126]], "hello"]);
  });

  test("stops at the end of memory, however long the line may be", () => {
    const machine = boot().type("abcdef\n");
    const [, memoryLimit] = machine.swi("OS_GetEnv");
    expect(() => machine.swi("OS_ReadLine", memoryLimit - 3, 0x7fffffff, 32, 126)).toThrow(/abort/);
    expect(machine.output).toBe("abc");
  });

  test("refuses a bad buffer before reading anything", () => {
    const machine = boot().type("a\n");
    expect(() => machine.swi("OS_ReadLine", 0, 9, 32, 126)).toThrow(/abort/);
    expect(machine.swi("OS_ReadC")[0]).toBe(97);
  });
});

test("OS_Confirm gives the key in lower case, with Z for yes and C for Escape", () => {
  const machine = boot().type("Yn\x1b");
  const answers = [1, 2, 3].map(() => machine.swi("OS_Confirm")).map(({ 0: key, flags }) => [key, flags.z, flags.c]);
  expect(answers.flat()).toEqual([121, true, false, 110, false, false, 27, false, true]);
});
