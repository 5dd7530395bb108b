// Walking back through the frames that APCS functions leave on the stack.

import { hex8 } from "../../arm/text/hex.ts";
import { addressIn } from "../../kernel/modes.ts";
import { writeWords } from "../../kernel/words.ts";
import { type Client, Register, type Routines } from "./client.ts";
import { exitAtOnce } from "./exit.ts";
import { languagesOf } from "./languages.ts";
import { Chunk, STACK_LIMIT_OFFSET } from "./layout.ts";
import { FrameField, leaveChunk } from "./stack.ts";
import { complain } from "./streams/transfers.ts";

/** The words of a _kernel_unwindblock, after R4 to R9. */
const enum Unwound {
  Fp = 6,
  Sp,
  Pc,
  Sl,
  Count,
}

/** A compiler puts a function's name before it, then a word that holds this and the name's length. */
const NAME_MARKER = 0xff0000;
const LONGEST_FUNCTION = 0x10000;
const MOST_FRAMES_SHOWN = 12;
/** STMFD sp!, {..., fp, ip, lr, pc} */
const SAVE_FRAME = 0xe92dd800;
const SAVE_FRAME_MASK = 0xfffff800;
/** How far below FP a function can have saved registers. */
const LARGEST_FRAME = 64;
const FIRST_VARIABLE_REGISTER = 4;
const LAST_VARIABLE_REGISTER = 9;

/** The address of the name of the function that holds an address, or zero. */
function nameOf({ memory, cpu }: Client, link: number): number {
  const address = addressIn(link, cpu.cpsr);
  // At the second prologue, the search has left a function that has no name.
  let prologues = 0;
  for (let at = address; at > address - LONGEST_FUNCTION && memory.isAccessible(at, 4) && prologues < 2; at -= 4) {
    const word = memory.readWord(at);
    if (word >>> 8 === NAME_MARKER && word % 4 === 0) return at - (word & 0xff);
    if ((word & SAVE_FRAME_MASK) >>> 0 === SAVE_FRAME) prologues++;
  }
  return 0;
}

function languageOf(client: Client, link: number): number {
  const address = addressIn(link, client.cpu.cpsr);
  return languagesOf(client).find(({ codeStart, codeEnd }) => address >= codeStart && address < codeEnd)?.name ?? 0;
}

/** Steps to the caller. The result is 1, or 0 at the end of the stack, or -1 if the stack is damaged. */
function unwind(client: Client, block: Uint32Array): number {
  const { memory, cpu, library } = client;
  const frame = block[Unwound.Fp];
  if (frame === 0) return 0;
  if (frame % 4 !== 0 || !memory.isAccessible(frame - LARGEST_FRAME, LARGEST_FRAME + 4)) return -1;
  // The stored PC is 8 or 12 bytes past the instruction that stored it, depending on the processor.
  const stored = addressIn(memory.readWord(frame + FrameField.SavedPc), cpu.cpsr);
  const saved = [stored - 8, stored - 12]
    .map((address) => (memory.isAccessible(address, 4) ? memory.readWord(address) : 0))
    .find((word) => (word & SAVE_FRAME_MASK) >>> 0 === SAVE_FRAME);
  if (saved === undefined) return -1;
  let slot = frame + FrameField.CallerFrame - (saved & (1 << Register.Sl) ? 4 : 0);
  for (let register = LAST_VARIABLE_REGISTER; register >= FIRST_VARIABLE_REGISTER; register--) {
    if (!(saved & (1 << register))) continue;
    slot -= 4;
    block[register - FIRST_VARIABLE_REGISTER] = memory.readWord(slot);
  }
  block.set(client.words(frame + FrameField.CallerFrame, 3), Unwound.Fp);
  const chunk = block[Unwound.Sl] - STACK_LIMIT_OFFSET;
  if (addressIn(block[Unwound.Pc], cpu.cpsr) === library.addressOf(leaveChunk)) {
    if (!memory.isAccessible(chunk, Chunk.Size)) return -1;
    block.set(client.words(chunk + Chunk.CallerStack, 2), Unwound.Sp);
    block[Unwound.Sl] = memory.readWord(chunk + Chunk.Previous) + STACK_LIMIT_OFFSET;
  }
  return 1;
}

/** A line for each function of the program that is under way, innermost first. */
export function backtrace(client: Client, pc: number): string[] {
  const { r, cpsr } = client.cpu;
  const block = new Uint32Array(Unwound.Count);
  block.set([r[Register.Fp], r[Register.Sp], pc, r[Register.Sl]], Unwound.Fp);
  const lines: string[] = [];
  const show = (address: number, name: number): void => {
    const place = name === 0 ? "" : ` in ${client.memory.readString(name)}`;
    if (languageOf(client, address) !== 0) lines.push(`  at &${hex8(addressIn(address, cpsr))}${place}`);
  };
  for (let depth = 0; depth < MOST_FRAMES_SHOWN; depth++) {
    const [frame, , address] = block.subarray(Unwound.Fp);
    if (unwind(client, block) <= 0) break;
    const name = nameOf(client, client.memory.readWord(frame + FrameField.SavedPc));
    // The innermost function may have made no frame, and then its caller's is the first.
    const frameless = depth === 0 && (languageOf(client, address) === 0 || nameOf(client, address) !== name);
    if (frameless) show(address, 0);
    show(frameless ? r[Register.Lr] : address, name);
  }
  return lines;
}

export const BACKTRACE_ROUTINES: Routines = {
  _kernel_procname: nameOf,
  _kernel_language: languageOf,
  _kernel_unwind(client, address, language) {
    const block = client.words(address, Unwound.Count);
    const outcome = unwind(client, block);
    if (outcome <= 0) return outcome;
    writeWords(client.memory, address, block);
    client.memory.writeWord(language, languageOf(client, block[Unwound.Pc]));
    return outcome;
  },
  _backtrace(client) {
    complain(client, ["Postmortem requested", ...backtrace(client, client.cpu.r[Register.Lr]), ""].join("\n"));
    return exitAtOnce(client, 1);
  },
};
