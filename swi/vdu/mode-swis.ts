import { OsError } from "../../kernel/errors.ts";
import { MAX_SCREEN_SIZE } from "../../kernel/memory-map.ts";
import type { Call, ModuleDefinition, ReasonTable } from "../../kernel/module.ts";
import type { Memory } from "../../kernel/os.ts";
import { byReason } from "../../kernel/reasons.ts";
import { bytesOfWords, wordAligned } from "../../kernel/words.ts";
import { modeNotAvailable, unknownScreenModeReason } from "./errors.ts";
import { CURRENT_MODE, isSelector, specifiedMode } from "./mode-specifiers.ts";
import {
  BOOT_MODE,
  MAX_MODE,
  MODE_NUMBER_LIMIT,
  modeVariables,
  numberedMode,
  type ScreenMode,
  SHADOW_BIT,
} from "./modes.ts";
import type { VduSystem } from "./system.ts";

const MODE_BLOCK_FLAGS = 1;
const MODE_NAME_OFFSET = 24;
const FRAME_RATE = 50;

/** What OS_CheckModeValid gives for a mode that cannot be had. */
const enum ModeFault {
  Unknown = -1,
  NoMemory = -2,
}

function modeOrNothing(memory: Memory, specifier: number): ScreenMode | undefined {
  try {
    return specifiedMode(memory, specifier);
  } catch (error) {
    if (error instanceof OsError) return undefined;
    throw error;
  }
}

/** A block as Service_EnumerateScreenModes gives them, for each size and depth that a numbered graphics mode has. */
function modeDescriptions(): Uint8Array[] {
  const blocks = new Map<string, Uint8Array>();
  for (let number = 0; number <= MAX_MODE; number++) {
    const mode = numberedMode(number);
    if (!mode || mode.flags || mode.log2Bpc !== mode.log2Bpp) continue;
    const name = `${mode.width} x ${mode.height}`;
    const block = Buffer.alloc(MODE_NAME_OFFSET + wordAligned(name.length + 1));
    block.set(bytesOfWords([block.length, MODE_BLOCK_FLAGS, mode.width, mode.height, mode.log2Bpp, FRAME_RATE]));
    block.write(name, MODE_NAME_OFFSET, "latin1");
    blocks.set(`${name} ${mode.log2Bpp}`, block);
  }
  return [...blocks.values()];
}

/** R2 counts down for every mode, and R7 for the bytes of each one listed. R1 becomes 0 if the buffer is full. */
function listModes({ r, os }: Call<undefined>): void {
  for (const block of modeDescriptions()) {
    const skipped = (r[2] | 0) > 0;
    if (!skipped && r[6] !== 0) {
      if (r[7] < block.length) {
        r[1] = 0;
        return;
      }
      os.memory.writeBytes(r[6], block);
      r[6] += block.length;
    }
    if (!skipped) r[7] -= block.length;
    r[2]--;
  }
}

function screenModeReasons(system: VduSystem): ReasonTable {
  return {
    0: {
      summary: "Selects the mode that R1 gives by number or by selector",
      run({ r, os }) {
        if (r[1] < MODE_NUMBER_LIMIT) return system.selectMode(r[1]);
        const mode = isSelector(r[1]) ? specifiedMode(os.memory, r[1]) : undefined;
        if (!mode) throw modeNotAvailable();
        system.changeMode(mode, r[1]);
      },
    },
    1: {
      summary: "Reads the current mode's number or selector into R1",
      run({ r }) {
        r[1] = system.modeSpecifier;
      },
    },
    2: { summary: "Lists modes, skipping R2, into the R7 bytes at R6", run: listModes },
  };
}

/** The calls that select and describe screen modes, and that lend their memory. */
export function modeSwis(system: VduSystem): ModuleDefinition<undefined>["swis"] {
  const { driver, screen } = system;
  let screenMemoryClaimed = false;
  return {
    ReadModeVariable: {
      number: 0x35,
      summary: "Reads a variable of any mode, or of the current one (-1). Sets C if there is no such mode or variable",
      in: { mode: "int", variable: "uint" },
      out: { value: [2, "int"] },
      run({ r, flags, os }) {
        const mode = r[0] === CURRENT_MODE ? driver.destination.mode : modeOrNothing(os.memory, r[0]);
        const value = mode && modeVariables(mode)[r[1]];
        flags.c = value === undefined;
        r[2] = value ?? r[2];
      },
    },
    CheckModeValid: {
      number: 0x3f,
      summary:
        "Sets C if a mode cannot be selected, with R0 = -1 if it does not exist or -2 if it needs too much memory",
      in: { mode: "int" },
      out: { mode: "int", substitute: "int" },
      run({ r, flags, os }) {
        const isNumber = r[0] < MODE_NUMBER_LIMIT;
        const mode = isNumber || isSelector(r[0]) ? modeOrNothing(os.memory, r[0]) : undefined;
        const banks = isNumber && r[0] & SHADOW_BIT ? 2 : 1;
        flags.c = !mode || mode.size * banks > MAX_SCREEN_SIZE;
        if (flags.c) r.set(mode ? [ModeFault.NoMemory, ModeFault.NoMemory] : [ModeFault.Unknown, BOOT_MODE]);
      },
    },
    ClaimScreenMemory: {
      number: 0x41,
      summary: "Claims (1) or releases (0) the screen memory that the mode does not use. Sets C if there is too little",
      in: { claim: "bool", size: "uint" },
      out: { available: [1, "uint"], start: "address" },
      run({ r, flags }) {
        if (r[0] === 0) {
          screenMemoryClaimed = false;
          return;
        }
        const { memory } = screen;
        const start = memory.addressOf(memory.drawn) - memory.drawn.start + memory.inUse;
        const available = screenMemoryClaimed ? 0 : Math.max(memory.size - memory.inUse, 0);
        flags.c = screenMemoryClaimed || r[1] > available;
        screenMemoryClaimed ||= !flags.c;
        r.set([available, start], 1);
      },
    },
    ScreenMode: {
      number: 0x65,
      summary: "Selects, reads and lists screen modes",
      in: { reason: "uint" },
      unsupported: "Reason 3, which selects a monitor",
      ...byReason(screenModeReasons(system), unknownScreenModeReason),
    },
  };
}
