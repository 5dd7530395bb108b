import type { Effect } from "./target.ts";

/** The bits that identify each kind of instruction, and what they hold. */
const PATTERNS = {
  b: [0x7c000000, 0x14000000],
  bl: [0xfc000000, 0x94000000],
  blr: [0xfffffc1f, 0xd63f0000],
  br: [0xfffffc1f, 0xd61f0000],
  conditionalBranch: [0xff000010, 0x54000000],
  compareAndBranch: [0x7e000000, 0x34000000],
  testAndBranch: [0x7e000000, 0x36000000],
  ret: [0xfffffc1f, 0xd65f0000],
  svc: [0xffe0001f, 0xd4000001],
  /** ADD or SUB SP,SP,#constant. */
  stepStack: [0xbf8003ff, 0x910003ff],
  /** Any other ADD or SUB whose result goes to SP. */
  setStack: [0xbf80001f, 0x9100001f],
  setStackByRegister: [0xbfe0001f, 0x8b20001f],
  /** The rest have SP as their base. */
  pair: [0x3a0003e0, 0x280003e0],
  storePairOfX: [0xfe4003e0, 0xa80003e0],
  indexedTransfer: [0x3b2007e0, 0x380007e0],
  storeLinkIndexed: [0xffe007ff, 0xf80007fe],
  storeLink: [0xffc003ff, 0xf90003fe],
} as const;

const LINK = 30;

export const is = (kind: keyof typeof PATTERNS, word: number): boolean =>
  (word & PATTERNS[kind][0]) >>> 0 === PATTERNS[kind][1];

const field = (word: number, lowest: number, width: number): number => (word >>> lowest) & ((1 << width) - 1);
const signedField = (word: number, lowest: number, width: number): number =>
  (word << (32 - lowest - width)) >> (32 - width);

/** For B and BL. */
export const branchDestination = (word: number, address: number): number =>
  (address + 4 * signedField(word, 0, 26)) >>> 0;

function pair(word: number): Effect {
  const [isVector, size] = [field(word, 26, 1) === 1, field(word, 30, 2)];
  const offset = signedField(word, 15, 7) * (4 << (isVector ? size : size >> 1));
  const [writesBack, before] = [field(word, 23, 1) === 1, field(word, 24, 1) === 1];
  const place = is("storePairOfX", word) ? [field(word, 0, 5), field(word, 10, 5)].indexOf(LINK) : -1;
  const savesLinkAt = place < 0 ? undefined : (before ? offset : 0) + 8 * place;
  return { goesOn: true, stackChange: writesBack ? offset : 0, savesLinkAt };
}

function indexedTransfer(word: number): Effect {
  const offset = signedField(word, 12, 9);
  const savedAt = field(word, 11, 1) ? offset : 0;
  return { goesOn: true, stackChange: offset, savesLinkAt: is("storeLinkIndexed", word) ? savedAt : undefined };
}

export function a64Effect(word: number, address: number): Effect {
  const mayJump = (width: number): Effect => ({
    goesOn: true,
    jump: (address + 4 * signedField(word, 5, width)) >>> 0,
  });
  if (is("b", word)) return { goesOn: false, jump: branchDestination(word, address) };
  if (is("conditionalBranch", word) || is("compareAndBranch", word)) return mayJump(19);
  if (is("testAndBranch", word)) return mayJump(14);
  if (is("br", word)) return { goesOn: false, jump: "unknown" };
  if (is("stepStack", word)) {
    const size = field(word, 10, 12) << (12 * field(word, 22, 1));
    return { goesOn: true, stackChange: field(word, 30, 1) ? -size : size };
  }
  if (is("setStack", word) || is("setStackByRegister", word)) return { goesOn: true, stackChange: "unknown" };
  if (is("pair", word)) return pair(word);
  if (is("indexedTransfer", word)) return indexedTransfer(word);
  if (is("storeLink", word)) return { goesOn: true, savesLinkAt: 8 * field(word, 10, 12) };
  return { goesOn: !is("ret", word) };
}
