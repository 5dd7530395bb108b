import { boot } from "swibox/testing";
import { describe, expect, test } from "vitest";
import { failure } from "../../support/errors.ts";

const machine = boot();
const { memory } = machine;
const buffer = machine.allocate(256);
const source = machine.allocate(256);
const text = (address, length) => Buffer.from(memory.readBytes(address, length)).toString("latin1");

describe("variables", () => {
  const set = (name, value, type, length = value.length) => machine.swi("OS_SetVarVal", name, value, length, 0, type);
  function read(name, expand = 0) {
    const [, , length, context, type] = machine.swi("OS_ReadVarVal", name, buffer, 256, 0, expand);
    return [memory.readString(context), type, text(buffer, length)];
  }

  test("each type is stored and read as it should be", () => {
    set("Num", Uint8Array.of(0xfe, 0xff, 0xff, 0xff), 1);
    set("Str", '"<Num>|M"', 0);
    set("Mac", "<Num>|M", 2);
    set("Lit", "<Num>\0|M", 4);
    expect([set("Sum", "Num+1", 3)[4], set("Joined", '"a"+"b"', 3)[4]]).toEqual([1, 0]);
    expect(["NUM", "Str", "Mac", "Lit"].map((name) => read(name))).toEqual([
      ["Num", 1, "\xfe\xff\xff\xff"],
      ["Str", 0, "-2\r"],
      ["Mac", 2, "<Num>|M"],
      ["Lit", 0, "<Num>\0|M"],
    ]);
    expect(["Sum", "Mac", "Joined"].map((name) => read(name, 3).slice(1))).toEqual([
      [0, "-1"],
      [2, "-2\r"],
      [0, "ab"],
    ]);
  });

  test("a negative size asks for the length, and writes nothing", () => {
    set("Five", "12345", 0);
    memory.writeString(buffer, "kept");
    const found = machine.swi("XOS_ReadVarVal", "Five", buffer, -1, 0, 0);
    expect([found.flags.v, memory.readWord(found[0]), ~found[2]]).toEqual([true, 0x1e4, 5]);
    expect(memory.readString(buffer)).toBe("kept");
    const absent = machine.swi("XOS_ReadVarVal", "Nothing", buffer, -1, 0, 0);
    expect([absent[2], memory.readString(absent[0] + 4)]).toEqual([0, "System variable 'Nothing' not found"]);
  });

  test("a short buffer is filled, and R2 says how far", () => {
    const short = machine.swi("XOS_ReadVarVal", "Sys$RCLimit", buffer, 2, 0, 0);
    expect([memory.readWord(short[0]), short[2], text(buffer, 2)]).toEqual([0x1e4, 2, "25"]);
  });

  test("wildcards walk the matches in order, even while deleting them", () => {
    for (const name of ["W$c", "w$A", "W$b", "W$long"]) set(name, "x", 0);
    const names = [];
    for (let context = 0; ; ) {
      const result = machine.swi("XOS_SetVarVal", "W$#", 0, -1, context, 0);
      if (result.flags.v) break;
      context = result[3];
      names.push(memory.readString(context));
    }
    expect(names).toEqual(["w$A", "W$b", "W$c"]);
    const [, , , context] = machine.swi("OS_ReadVarVal", "W$*", buffer, 256, 0, 0);
    expect(memory.readString(context)).toBe("W$long");
    expect(() => machine.swi("OS_ReadVarVal", "W$*", buffer, 256, context, 0)).toThrow(failure(0x124));
  });

  test("a code variable is copied, called both ways, and deleted only as code", () => {
    const { address, symbols } = machine.load(`
        B     write
        ADR   R0, value
        MOV   R2, #2
        MOV   PC, R14
write   LDRB  R0, [R1]
        STRB  R0, value
        MOV   PC, R14
value   DCB   "ab", 0, 0
finish  DCD   0
`);
    set("Coded", address, 16, symbols.finish - address);
    expect(machine.command("Echo <Coded>")).toBe("ab\n");
    machine.command("Set Coded z");
    machine.command("Unset Coded");
    machine.swi("OS_SetVarVal", "Coded", 0, -1, 0, 0);
    expect([read("Coded")[2], memory.readString(symbols.value)]).toEqual(["zb", "ab"]);
    machine.swi("OS_SetVarVal", "Coded", 0, -1, 0, 16);
    expect(() => read("Coded")).toThrow(failure(0x124));
  });

  test("bad settings are refused", () => {
    expect(() => set("", "x", 0)).toThrow(failure(0x121));
    expect(() => set("Absent*", "x", 0)).toThrow(failure(0x121));
    expect(() => set("V", "x", 9)).toThrow(failure(0x122));
    expect(() => set("V", "a\x01", 2)).toThrow(failure(0x120));
    expect(() => set("V", "x", 4, 0x7fffffff)).toThrow(failure(0x125));
  });

  test("the clock's variables set the clock", () => {
    for (const line of ["Set Sys$Year 1987", "Set Sys$Date Tue,02 Jun", "Set Sys$Time 15:04:05"]) machine.command(line);
    expect(machine.command("Time")).toBe("Tue,02 Jun 1987.15:04:05\n");
    expect(machine.command("Echo <Sys$Time>/<Sys$Date>/<Sys$Year>")).toBe("15:04:05/Tue,02 Jun/1987\n");
  });
});

describe("GSTrans", () => {
  test("OS_GSTrans ends its result as the source ended, and sets C when short of room", () => {
    memory.writeString(source, "a<66>|C\rmore");
    const result = machine.swi("OS_GSTrans", source, buffer, 256);
    expect([...result.slice(0, 3), result.flags.c]).toEqual([source + 8, buffer, 3, false]);
    expect(text(buffer, 4)).toBe("aB\x03\r");
    memory.writeString(buffer, "###");
    const short = machine.swi("OS_GSTrans", source, buffer, 2);
    expect([short[2], short.flags.c, text(buffer, 3)]).toEqual([2, true, "aB#"]);
  });

  test("OS_GSRead gives what OS_GSTrans would, a character at a time", () => {
    machine.command("Set Word cat");
    memory.writeString(source, '  "<Word><None>|J <Word>" rest');
    let state = machine.swi("OS_GSInit", source, 0, 1 << 29);
    expect([state[1], state.flags.z]).toEqual([34, false]);
    let result = "";
    for (;;) {
      state = machine.swi("OS_GSRead", state[0], 0, state[2]);
      if (state.flags.c) break;
      result += String.fromCharCode(state[1]);
    }
    expect([result, memory.readString(state[0])]).toEqual(["cat\n cat", "rest"]);
    expect(machine.swi("OS_GSInit", "  ", 0, 0).flags.z).toBe(true);
  });
});

test("OS_EvaluateExpression gives an integer or a string", () => {
  expect(machine.swi("OS_EvaluateExpression", "6*7", buffer, 256).slice(1, 3)).toEqual([0, 42]);
  expect(machine.swi("OS_EvaluateExpression", "STR 42", buffer, 2).slice(1, 3)).toEqual([buffer, 2]);
  expect(text(buffer, 2)).toBe("42");
  expect(() => machine.swi("OS_EvaluateExpression", "STR 42", buffer, 1)).toThrow("Buffer overflow");
});

test("OS_ReadArgs lays out each kind of value", () => {
  const line = '"a b" -e 6*7 -g |Ax -s';
  const free = machine.swi("OS_ReadArgs", "plain,e/e,g/g,s/s,absent", line, buffer, 100)[3];
  const [plain, evaluated, translated, present, absent] = new Uint32Array(memory.readBytes(buffer, 20).buffer);
  expect([text(plain, 4), text(evaluated, 5), text(translated, 4)]).toEqual(["a b\0", "\0*\0\0\0", "\x02\0\x01x"]);
  expect([present, absent, free]).toEqual([0x7fffffff, 0, 100 - 20 - 4 - 8 - 4]);
  machine.swi("OS_ReadArgs", "/e", '"STR 12"', buffer, 100);
  expect(text(buffer + 4, 5)).toBe("\x01\x02\x0012");
  expect(() => machine.swi("OS_ReadArgs", "a", "word", buffer, 8)).toThrow("Buffer overflow");
});

test("OS_SubstituteArgs appends unused parameters unless told not to", () => {
  memory.writeString(source, "a b");
  expect(machine.swi("OS_SubstituteArgs", source, buffer, 99, "[%0] ignored", 4)[2]).toBe(5);
  expect(memory.readString(buffer)).toBe("[a]b");
  machine.swi("OS_SubstituteArgs", source | (1 << 31), buffer, 99, "(%0)", 4);
  expect(memory.readString(buffer)).toBe("(a)");
  machine.swi("OS_SubstituteArgs32", source, buffer, 99, "{%0}", 4, 1 << 31);
  expect(memory.readString(buffer)).toBe("{a}");
  machine.swi("OS_SubstituteArgs", "a\r", buffer, 99, "%0", 2);
  expect(text(buffer, 2)).toBe("a\r");
  expect(() => machine.swi("OS_SubstituteArgs", source, buffer, 3, "%*0", 3)).toThrow("Buffer overflow");
});

test("OS_PrettyPrint uses the caller's dictionary and wraps at the window's edge", () => {
  const start = machine.output.length;
  machine.swi("OS_PrettyPrint", `\x1b\x02 ${"x".repeat(75)} \x1b\0`, "\x05one\0\x07\x1b\x01two\0\0", "zero");
  expect(machine.output.slice(start)).toBe(`onetwo\n${"x".repeat(75)}\nzero`);
});

test("OS_PrettyPrint counts its tabs from the window's edge, wherever it starts", () => {
  machine.swi("OS_NewLine");
  const start = machine.output.length;
  machine.swi("OS_Write0", "abc");
  machine.swi("OS_PrettyPrint", "d\te\t");
  expect(machine.output.slice(start)).toBe("abcd    e      ");
});
