import { assemble } from "../../../arm/assembler/assemble.ts";
import { Cpu } from "../../../arm/cpu.ts";
import { Mmu } from "../../../arm/mmu.ts";
import { PhysicalMemory } from "../../../arm/physical-memory.ts";
import { Mode } from "../../../arm/psr.ts";
import { reserveMemory } from "../../../arm/reserve-memory.ts";

export const CODE = 0x8000;
export const RAM_SIZE = 0x200000;
export const LEVEL_ONE = 0x1f0000;
export const LEVEL_TWO = 0x1f4000;

/** Compiles whatever has run once, and compiles it again at the least excuse. */
export const EAGER = { warmUp: 0, heat: 2, samplePeriod: 3, passesPerInstruction: 1, cachedInstructions: 2000 };

export function assembleWords(source, origin = CODE) {
  const lines = source.split(/[\n;]/).map((line) => line.trim().replace(/^(?:(\w+):)?/, "$1 "));
  const { bytes } = assemble(lines.join("\n"), { fileName: "test.s", origin });
  return [...new Uint32Array(bytes.slice().buffer, 0, bytes.length >> 2)];
}

/** A core with no kernel. Its MMU is off until `mapPages` is called. */
export function bareMachine({ mode = Mode.Usr26, ...options } = {}) {
  const ram = new PhysicalMemory(RAM_SIZE, reserveMemory(RAM_SIZE, { shared: true }));
  const mmu = new Mmu(ram);
  const cpu = new Cpu(ram, mmu, options);
  cpu.cpsr = mode;
  const machine = {
    ram,
    mmu,
    cpu,
    r: cpu.r,
    peek: (physical) => ram.words[physical >>> 2],
    poke(physical, ...words) {
      ram.words.set(words, physical >>> 2);
      ram.noteWrite(physical, 4 * words.length);
    },
    /** Instructions are separated by semicolons or line ends, and a label is followed by a colon. */
    load(source, address = CODE) {
      const words = assembleWords(source, address);
      machine.poke(address, ...words);
      cpu.r[15] = address;
      return words.length;
    },
    /** Sets registers, then runs as many instructions as the source has. */
    execute(source, registers = {}) {
      const count = machine.load(source);
      Object.assign(cpu.r, registers);
      for (let step = 0; step < count; step++) cpu.run(1);
      return machine;
    },
    /** Maps the first megabyte to itself in small pages, with full access, and turns the MMU on. */
    mapPages(control = 0) {
      ram.words[LEVEL_ONE >>> 2] = LEVEL_TWO | 0x11;
      for (let page = 0; page < 256; page++) machine.setPage(page << 12, (page << 12) | 0xffe);
      mmu.translationBase = LEVEL_ONE;
      mmu.domainAccess = 1;
      mmu.control = 0x21 | control;
      return machine;
    },
    setPage(address, descriptor) {
      ram.words[(LEVEL_TWO >>> 2) + (address >>> 12)] = descriptor;
      mmu.purge(address);
    },
  };
  return machine;
}

export const arm2 = (mode = Mode.Usr26) => bareMachine({ model: "arm2", mode });
