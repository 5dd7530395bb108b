import { VduVariable } from "../../kernel/numbers/vdu.ts";
import type { Memory } from "../../kernel/os.ts";
import { bytesOfWords } from "../../kernel/words.ts";
import { Depth, valueCount } from "./depth.ts";
import { badPixelDepth, badSelectorFlags, modeNotAvailable } from "./errors.ts";
import { CHARACTER_SIZE, describeMode, MODE_NUMBER_LIMIT, ModeFlag, type ScreenMode, spriteMode } from "./modes.ts";

/** In place of a mode. */
export const CURRENT_MODE = 0xffffffff;

const SELECTOR_FLAGS = 1;
const SELECTOR_HEADER_WORDS = 5;
const ANY_FRAME_RATE = -1;
const MAX_VARIABLES = 32;
const MAX_SIDE = 4096;
const MAX_EIG = 3;

/** The most that `selectorFor` makes: a header, four variables and the end of their list. */
export const SELECTOR_SIZE = 4 * (SELECTOR_HEADER_WORDS + 2 * 4 + 1);

/** Anything but a mode number or a sprite's mode word is the address of a mode selector. */
export const isSelector = (specifier: number): boolean => specifier >>> 0 >= MODE_NUMBER_LIMIT && (specifier & 1) === 0;

function readSelector(memory: Memory, address: number): ScreenMode {
  const word = (index: number): number => memory.readWord(address + 4 * index);
  const [flags, width, height, log2Bpp] = [0, 1, 2, 3].map(word);
  if ((flags & 0xff) !== SELECTOR_FLAGS) throw badSelectorFlags();
  if (log2Bpp > Depth.Bits32) throw badPixelDepth();
  const variables = new Map<number, number>();
  for (let at = SELECTOR_HEADER_WORDS; at < SELECTOR_HEADER_WORDS + 2 * MAX_VARIABLES; at += 2) {
    if ((word(at) | 0) === VduVariable.EndOfList) break;
    variables.set(word(at), word(at + 1));
  }
  const xEig = variables.get(VduVariable.XEigFactor) ?? 1;
  const yEig = variables.get(VduVariable.YEigFactor) ?? (height < width / 2 ? 2 : 1);
  const sizeFits = [width, height].every((side) => side >= CHARACTER_SIZE && side <= MAX_SIDE);
  if (!sizeFits || xEig > MAX_EIG || yEig > MAX_EIG) throw modeNotAvailable();
  const mode = describeMode([width, height, log2Bpp, xEig, yEig]);
  const fullPalette =
    log2Bpp === Depth.Colours256 && (variables.get(VduVariable.ModeFlags) ?? 0) & ModeFlag.FullPalette;
  return fullPalette ? { ...mode, flags: ModeFlag.FullPalette, maxColour: valueCount(log2Bpp) - 1 } : mode;
}

/** The mode that a number, a mode selector or a sprite's mode word stands for. A faulty selector is an error. */
export function specifiedMode(memory: Memory, specifier: number): ScreenMode | undefined {
  return isSelector(specifier) ? readSelector(memory, specifier) : spriteMode(specifier);
}

/** `variables` are pairs of a number and a value. */
export function modeSelector(width: number, height: number, log2Bpp: number, variables: readonly number[]): Uint8Array {
  return bytesOfWords([SELECTOR_FLAGS, width, height, log2Bpp, ANY_FRAME_RATE, ...variables, VduVariable.EndOfList]);
}

export function selectorFor(mode: ScreenMode): Uint8Array {
  const { width, height, log2Bpp, xEig, yEig, flags, maxColour } = mode;
  const variables = [VduVariable.XEigFactor, xEig, VduVariable.YEigFactor, yEig];
  if (flags) variables.push(VduVariable.ModeFlags, flags, VduVariable.NColour, maxColour);
  return modeSelector(width, height, log2Bpp, variables);
}
