import { boot } from "swibox/testing";
import { describe, expect, test } from "vitest";
import { bytesOfWords, readSignedWords } from "../../../kernel/words.ts";
import { failure } from "../../support/errors.ts";

const machine = boot();
const { memory } = machine;
const buffer = machine.allocate(256);
const words = (...values) => bytesOfWords(values);
const readWords = (address, count) => [...readSignedWords(memory, address, count)];

function convert(swi, value, ...more) {
  const [start, end, free] = machine.swi(swi, value, buffer, 100, ...more);
  const text = memory.readString(buffer, "zero");
  const terminator = swi.includes("Date") ? 1 : 0;
  expect([start, end, free]).toEqual([buffer, buffer + text.length, 100 - text.length - terminator]);
  return text;
}

function fiveBytes(isoDate) {
  const bytes = Buffer.alloc(5);
  bytes.writeUIntLE((Date.parse(`${isoDate}Z`) - Date.parse("1900-01-01T00:00Z")) / 10, 0, 5);
  return bytes;
}

describe("numbers to text", () => {
  test.each([
    ["Hex", [1, 2, 4, 6, 8], ["1", "81", "8281", "038281", "84038281"]],
    ["Cardinal", [1, 2, 3, 4], ["129", "33409", "230017", "2214822529"]],
    ["Integer", [1, 2, 3, 4], ["-127", "-32127", "230017", "-2080144767"]],
    ["SpacedCardinal", [1, 2, 3, 4], ["129", "33 409", "230 017", "2 214 822 529"]],
    ["SpacedInteger", [1, 2, 3, 4], ["-127", "-32 127", "230 017", "-2 080 144 767"]],
    [
      "Binary",
      [1, 2, 3, 4],
      ["10000001", "1000001010000001", "000000111000001010000001", "10000100000000111000001010000001"],
    ],
  ])("OS_Convert%s", (family, sizes, expected) => {
    expect(sizes.map((size) => convert(`OS_Convert${family}${size}`, 0x84038281))).toEqual(expected);
  });

  test.each([
    [0, "   0  bytes", "0 bytes"],
    [1, "   1  byte ", "1 byte"],
    [4095, "4095  bytes", "4095 bytes"],
    [4096, "   4 Kbytes", "4 Kbytes"],
    [4608, "   5 Kbytes", "5 Kbytes"],
    [5 << 20, "   5 Mbytes", "5 Mbytes"],
    [0xffffffff, "4096 Mbytes", "4096 Mbytes"],
  ])("a size of %d", (size, fixed, free) => {
    expect([convert("OS_ConvertFixedFileSize", size), convert("OS_ConvertFileSize", size)]).toEqual([fixed, free]);
  });

  test("net stations", () => {
    expect(convert("OS_ConvertFixedNetStation", words(7, 12))).toBe(" 12.007");
    expect(convert("OS_ConvertFixedNetStation", words(7, 0))).toBe("      7");
    expect(convert("OS_ConvertNetStation", words(7, 12))).toBe("12.7");
    expect(() => convert("OS_ConvertNetStation", words(0, 1))).toThrow("Bad station number");
    expect(() => convert("OS_ConvertNetStation", words(1, 256))).toThrow("Bad network number");
  });

  test("the buffer must hold the terminator, and is never overrun", () => {
    memory.writeString(buffer, "######");
    expect(() => machine.swi("OS_ConvertHex4", 0x1234, buffer, 4)).toThrow(failure(0x1e4));
    expect(memory.readString(buffer + 4)).toBe("##");
    expect(machine.swi("OS_ConvertHex4", 0x1234, buffer, 5)[2]).toBe(1);
  });

  test("OS_BinaryToDecimal writes no terminator and keeps R0 and R1", () => {
    memory.writeString(buffer, "######");
    expect(machine.swi("OS_BinaryToDecimal", -123, buffer, 4).slice(0, 3)).toEqual([-123 >>> 0, buffer, 4]);
    expect(memory.readString(buffer)).toBe("-123##");
    expect(() => machine.swi("OS_BinaryToDecimal", -123, buffer, 3)).toThrow("Buffer overflow");
  });

  test("a wild buffer is an abort", () => {
    expect(() => machine.swi("OS_ConvertHex8", 0, 0xf0000000, 20)).toThrow(failure(0x80000002));
  });
});

describe("OS_ReadUnsigned", () => {
  function read(text, base = 10, limit = 0) {
    memory.writeString(buffer, text);
    const [r0, end, value] = machine.swi("OS_ReadUnsigned", base, buffer, limit);
    expect(r0).toBe(base >>> 0);
    return [value, end - buffer];
  }

  test.each([
    ["  42,", 10, [42, 4]],
    ["&fFg", 10, [255, 3]],
    ["36_z", 16, [35, 4]],
    ["10", 16, [16, 2]],
    ["10", 99, [10, 2]],
    ["8_178", 10, [15, 4]],
    ["4294967295", 10, [0xffffffff, 10]],
  ])("%j in base %d", (text, base, expected) => expect(read(text, base)).toEqual(expected));

  test("looks no further than the character after the number", () => {
    const [, end] = machine.swi("OS_GetEnv");
    memory.writeBytes(end - 3, Buffer.from("42,"));
    expect(machine.swi("OS_ReadUnsigned", 10, end - 3).slice(1, 3)).toEqual([end - 1, 42]);
  });

  test.each([
    ["-1", 10, 0x16b],
    ["37_1", 10, 0x16a],
    ["4294967296", 10, 0x16c],
    ["256", 10 | (1 << 30), 0x16c],
    ["8", 10 | (1 << 29), 0x16c],
    ["8x", 10 | (1 << 31), 0x16b],
  ])("%j with R0 = %d fails", (text, base, number) => expect(() => read(text, base, 7)).toThrow(failure(number)));
});

describe("dates", () => {
  const format = (date, fields) => convert("OS_ConvertDateAndTime", fiveBytes(date), fields);

  test("every field", () => {
    expect(format("1987-06-02T15:04:05.060", "%cs %SE %mi %12 %24 %am %PM %we %w3 %wn %dy%st")).toBe(
      "06 05 04 03 15 pm pm Tuesday Tue 3 02nd",
    );
    expect(format("1987-06-02T00:04", "%mo %m3 %mn %ce %yr %wk %dn %tz %% %zdy %z24 %12")).toBe(
      "June Jun 06 19 87 23 153 GMT % 2 0 12",
    );
  });

  test("suffixes, and weeks that straddle a new year", () => {
    const suffixes = ["01", "03", "11", "13", "21", "22"].map((day) => format(`2001-01-${day}T00:00`, "%st"));
    expect(suffixes).toEqual(["st", "rd", "th", "th", "st", "nd"]);
    expect([format("2021-01-03T00:00", "%wk"), format("2024-12-30T00:00", "%wk")]).toEqual(["53", "01"]);
  });

  test("the standard form follows Sys$DateFormat", () => {
    const time = fiveBytes("2000-02-29T23:59:58");
    expect(convert("OS_ConvertStandardDateAndTime", time)).toBe("23:59:58 29-Feb-2000");
    machine.command("Set Sys$DateFormat %yr/%mn");
    expect(convert("OS_ConvertStandardDateAndTime", time)).toBe("00/02");
  });

  test("faults", () => {
    expect(() => format("2000-01-01T00:00", "%qq")).toThrow(failure(0x2c2));
    expect(() => format("2000-01-01T00:00", "%mo".repeat(20))).toThrow(failure(0x2c1));
  });
});

describe("SWI names", () => {
  test.each([
    [0x05, "OS_CLI"],
    [0x200d4, "XOS_ConvertHex8"],
    [0xec, "OS_ConvertFileSize"],
    [0x142, 'OS_WriteI+"B"'],
    [0x20107, "XOS_WriteI+7"],
    [0xbf, "OS_Undefined"],
    [0x41502, "MessageTrans_Lookup"],
    [0x4153f, "MessageTrans_63"],
    [0x4305f, "Territory_ReadCalendarInformation"],
    [0x43061, "Territory_TransformString"],
    [0xc0000, "User"],
  ])("%d is %s", (number, name) => {
    expect(machine.swi("OS_SWINumberToString", number, buffer, 99).slice(0, 3)).toEqual([
      number,
      buffer,
      name.length + 1,
    ]);
    expect(memory.readString(buffer)).toBe(name);
  });

  test("a name ends at a space, and its case matters", () => {
    expect(machine.swi("OS_SWINumberFromString", 0, "XOS_CRC and more")[0]).toBe(0x2005b);
    expect(() => machine.swi("OS_SWINumberFromString", 0, "OS_crc")).toThrow("SWI name not known");
  });
});

describe("OS_HeapSort", () => {
  const objects = machine.allocate(64);

  function sorted(values, type, r12 = 0) {
    memory.writeBytes(buffer, words(...values));
    machine.swi("OS_HeapSort", values.length, buffer, type, r12);
    return readWords(buffer, values.length);
  }

  test("numbers, and pointers to them", () => {
    expect(sorted([], 0)).toEqual([]);
    expect(sorted([3, -1, 2, 9, 0, 2], 0)).toEqual([0, 2, 2, 3, 9, -1]);
    expect(sorted([3, -1, 2, 9, 0, 2], 1)).toEqual([-1, 0, 2, 2, 3, 9]);
    memory.writeBytes(objects, words(-5, 4));
    expect(sorted([objects, objects + 4], 2)).toEqual([objects + 4, objects]);
    expect(sorted([objects + 4, objects], 3)).toEqual([objects, objects + 4]);
  });

  test("strings, with and without case", () => {
    memory.writeString(objects, "b\0C\0a");
    const order = (type) => sorted([objects, objects + 2, objects + 4], type).map((each) => memory.readString(each));
    expect([order(4), order(5)]).toEqual([
      ["a", "b", "C"],
      ["C", "a", "b"],
    ]);
  });

  test("the caller's routine gets R3 in R12", () => {
    const { address } = machine.load(" AND R0,R0,R12\n AND R1,R1,R12\n CMP R0,R1\n MOV PC,R14\n");
    expect(sorted([0x13, 0x21, 0x32], address, 0xf)).toEqual([0x21, 0x32, 0x13]);
  });

  test("flags build the pointers, and move the objects", () => {
    memory.writeBytes(objects, words(3, 30, 1, 10, 2, 20));
    machine.swi("OS_HeapSort", 3, buffer | (1 << 30), 2, 0, objects, 8);
    expect(readWords(buffer, 3)).toEqual([objects + 8, objects + 16, objects]);
    machine.swi("OS_HeapSort32", 3, buffer, 2, 0, objects, 8, 0, 1 << 31);
    expect(readWords(objects, 6)).toEqual([1, 10, 2, 20, 3, 30]);
  });

  test("a wild count is an abort", () => {
    expect(() => machine.swi("OS_HeapSort", -1, buffer, 0)).toThrow(failure(0x80000002));
  });
});

test("OS_CRC is CRC-16/ARC, in pieces or with a step", () => {
  memory.writeString(buffer, "123456789");
  const [part] = machine.swi("OS_CRC", 0, buffer, buffer + 4, 1);
  expect(machine.swi("OS_CRC", part, buffer + 4, buffer + 9, 1)[0]).toBe(0xbb3d);
  memory.writeString(buffer, "1.2.3.4.5.6.7.8.9.");
  expect(machine.swi("OS_CRC", 0, buffer, buffer + 18, 2)[0]).toBe(0xbb3d);
  expect(() => machine.swi("OS_CRC", 0, buffer, buffer + 1, 0)).toThrow(failure(0x1ea));
});
