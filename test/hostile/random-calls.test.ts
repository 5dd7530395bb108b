import { it } from "vitest";
import { randomSource, rounds, runFile, survive, TIME_LIMIT } from "./rounds.ts";

const hex = (value) => `&${(value >>> 0).toString(16)}`;
const WORDS = [
  "",
  "a",
  "RAM:$",
  "$.file",
  "*",
  "^.^",
  "<Sys$Time>",
  "Homerton.Medium",
  '"',
  "-x",
  "1",
  "&FFFFFFFF",
  "%0",
  "Resources:$.Demos",
];
const EDGES = [
  0, 1, 2, 3, 4, 255, 256, 0x7fff, 0x8000, 0x407ffc, 0x1800000, 0x1fd8000, 0x3800000, 0x7fffffff, 0x80000000, -1, -4,
];

function registerValue(random) {
  const kinds = [
    () => random.pick(EDGES),
    () => random.below(40),
    () => random.below(1300),
    () => 0x10000 + 4 * random.below(256),
    () => random.pick(WORDS),
    random.word,
  ];
  return random.pick(kinds)();
}

/** Memory that pointers will find: a mixture of small numbers, pointers to itself and noise. */
function litter(random, machine) {
  const words = Uint32Array.from({ length: 512 }, () => Number(registerValue(random)) || 0);
  machine.memory.writeBytes(0x10000, new Uint8Array(words.buffer));
}

it("random registers to every SWI", { timeout: TIME_LIMIT }, () => {
  const random = randomSource(1);
  let next = 0;
  survive(
    rounds(3000),
    (machine, announce) => {
      const swis = machine.kernel.modules.all.flatMap((module) => module.swis);
      const { number, name, reasons } = swis[next++ % swis.length];
      const args = Array.from({ length: 10 }, () => registerValue(random));
      if (reasons && random.below(4))
        args[0] = Number(random.pick(Object.keys(reasons))) | ((random.below(3) << 8) & -random.below(2));
      announce(`${name} ${JSON.stringify(args)}`);
      machine.swi(number, ...args);
    },
    { perMachine: 150, prepare: (machine) => litter(random, machine) },
  );
});

it("random arguments to every command", { timeout: TIME_LIMIT }, () => {
  const random = randomSource(2);
  survive(rounds(600), (machine, announce) => {
    const { name } = random.pick(machine.kernel.modules.all.flatMap((module) => module.commands));
    const args = Array.from({ length: random.below(4) }, () => registerValue(random));
    const line = [name, ...args.map((arg) => (typeof arg === "number" && random.below(2) ? hex(arg) : arg))].join(" ");
    announce(line);
    machine.type("\x1b").command(line);
  });
});

it.each([26, 32])("random instructions at %i bits, in user and supervisor mode", { timeout: TIME_LIMIT }, (bits) => {
  const random = randomSource(bits);
  survive(
    rounds(60),
    (machine, announce) => {
      const code = Uint32Array.from({ length: 40 }, () =>
        random.below(3) ? (random.word() & 0x0fffffff) | 0xe0000000 : random.word(),
      );
      if (random.below(2)) code[0] = 0xef000016;
      announce([...code].map(hex).join(","));
      runFile(machine, new Uint8Array(code.buffer), 0xff8);
    },
    { bits, perMachine: 20 },
  );
});

it("random instructions at 64 bits", { timeout: TIME_LIMIT }, () => {
  const random = randomSource(64);
  // Most words mean nothing, so the top bytes are drawn from the groups that are in use.
  const groups = [
    0x0b, 0x11, 0x14, 0x1e, 0x4e, 0x54, 0x6e, 0x8b, 0x91, 0x9a, 0x9b, 0xa9, 0xb4, 0xd2, 0xd3, 0xd5, 0xf8, 0xf9,
  ];
  survive(
    rounds(100),
    (machine, announce) => {
      const code = Array.from({ length: 20 }, () => hex((random.pick(groups) << 24) | (random.word() >>> 8)));
      announce(code.join(","));
      machine.assembly(code.map((word) => ` DCD ${word}\n`).join(""));
    },
    { cpu: "a64", perMachine: 50 },
  );
});

it("random VDU streams", { timeout: TIME_LIMIT }, () => {
  const random = randomSource(3);
  survive(
    rounds(100),
    (machine, announce) => {
      const bytes = Uint8Array.from({ length: 200 }, () => (random.below(2) ? random.below(32) : random.word()));
      announce(bytes.join(","));
      machine.swi("OS_WriteN", bytes, bytes.length);
    },
    { terminal: { columns: 80, rows: 25, page: true } },
  );
});
