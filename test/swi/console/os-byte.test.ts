import { defineModule } from "swibox";
import { boot } from "swibox/testing";
import { expect, test } from "vitest";
import { byte, variable, watch, word } from "./support.ts";

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

test("every OS_Byte and OS_Word of Arthur's has an owner", () => {
  const { modules } = boot().kernel;
  const bytes = [
    ...range(0, 15),
    ...range(18, 21),
    25,
    106,
    112,
    113,
    114,
    117,
    118,
    120,
    121,
    122,
    ...range(124, 129),
  ];
  bytes.push(134, 135, 138, 139, 143, 144, 145, 152, 153, 156, 160, 161, 162, 163, 165, ...range(166, 255));
  expect(bytes.filter((reason) => !modules.byteReason(reason))).toEqual([]);
  expect([...range(0, 4), 7, ...range(9, 15), 21, 22].filter((reason) => !modules.wordReason(reason))).toEqual([]);
});

test("OS_Byte 0 gives the version as an error, or the machine type", () => {
  const machine = boot();
  expect(() => byte(machine, 0, 0)).toThrow(expect.objectContaining({ number: 0xf7 }));
  expect(() => machine.command("FX 0")).toThrow(/^RISC OS 3\.\d\d \(/);
  expect(byte(machine, 0, 1)[0]).toBe(6);
});

test("a variable becomes (old AND R2) EOR R1, in page zero; R2 returns the next, and R0 and R3 are kept", () => {
  const machine = boot();
  const [low, high] = byte(machine, 166, 0, 255);
  byte(machine, 241, 0b1100, 0);
  byte(machine, 242, 0x64, 0);
  expect(machine.swi("OS_Byte", 241, 0b0101, 0b0110, 99).slice(0, 4)).toEqual([241, 0b1100, 0x64, 99]);
  expect(machine.memory.readByte(high * 256 + low + 241)).toBe(0b0001);
});

test.each([
  [1, 241, 0],
  [4, 237, 0],
  [5, 245, 1],
  [6, 246, 10],
  [9, 195, 25],
  [10, 194, 25],
  [11, 196, 32],
  [12, 197, 8],
  [156, 192, 0x52],
])("OS_Byte %i writes variable %i, which starts as %i", (reason, number, initial) => {
  const machine = boot();
  expect([byte(machine, reason, 2)[0], variable(machine, number)]).toEqual([initial, 2]);
});

test("ByteV and WordV see the calls, *FX's among them", () => {
  const machine = boot();
  const [bytes, words] = [watch(machine, "ByteV", 3), watch(machine, "WordV", 1)];
  for (const line of ["FX 1 2 3", "FX1,&10", "fx 1 , 2_11 ,4", "TV 255,1", "Shadow 1"]) machine.command(line);
  word(machine, 1, []);
  expect(bytes.map(String)).toEqual(["1,2,3", "1,16,0", "1,3,4", "144,255,1", "114,1,0"]);
  expect([words, byte(machine, 144, 0, 0)]).toEqual([[[1]], [255, 1]]);
  expect(() => machine.command("FX 1,2,3,4")).toThrow("Too many parameters");
  expect(() => machine.command("FX one")).toThrow("Number not recognised");
});

test("unknown reasons go to modules' tables, then round as service calls, and then fail", () => {
  const module = defineModule({
    title: "Extra",
    bytes: { 40: { summary: "Doubles", run: ({ r }) => r.set([r[1] * 2], 1) } },
    services: {
      7({ r }) {
        if (r[2] !== 41) return;
        r.set([r[3] + 1, r[4] + 1], 3);
        return "claim";
      },
      8: ({ r, os }) => (r[2] === 99 ? (os.memory.writeByte(r[3], 5) ?? "claim") : undefined),
      200: ({ r }) => r.set([r[2] + 1], 2) ?? "claim",
    },
  });
  const machine = boot({ modules: [module] });
  expect([byte(machine, 40, 4)[0], byte(machine, 41, 1, 2), word(machine, 99, [0])]).toEqual([8, [2, 3], [5]]);
  expect(byte(machine, 143, 200, 6)).toEqual([0, 7]);
  for (const call of [
    ["OS_Byte", 42],
    ["OS_Byte", 128, 1],
    ["OS_Word", 98],
    ["OS_Word", 14, Uint8Array.of(9)],
  ]) {
    expect(() => machine.swi(...call)).toThrow(expect.objectContaining({ number: 0xfe }));
  }
});

test("OS_Byte looks only at the low byte of R0, and has the BBC Micro's calls for addresses", () => {
  const machine = boot();
  byte(machine, 256 + 1, 7);
  expect([variable(machine, 241), byte(machine, 130), byte(machine, 131)]).toEqual([7, [255, 255], [0, 0x80]]);
});

test("*Ignore and *Key refuse numbers that they cannot use", () => {
  const machine = boot();
  expect(() => machine.command("Ignore 256")).toThrow("Number too big");
  expect(() => machine.command("Key x")).toThrow("Key number must be in the range 0-15");
});
