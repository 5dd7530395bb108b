// The BBC Micro's system calls, which CALL and USR still answer at their old addresses, with A%, X% and Y%.

import { Swi } from "../../../kernel/numbers/swis.ts";
import { CR } from "../program/tokens.ts";
import type { Storage } from "./storage.ts";
import type { System } from "./system.ts";

const enum Entry {
  OSFIND = 0xffce,
  OSGBPB = 0xffd1,
  OSBPUT = 0xffd4,
  OSBGET = 0xffd7,
  OSARGS = 0xffda,
  OSFILE = 0xffdd,
  OSRDCH = 0xffe0,
  OSASCI = 0xffe3,
  OSNEWL = 0xffe7,
  OSWRCH = 0xffee,
  OSWORD = 0xfff1,
  OSBYTE = 0xfff4,
  OSCLI = 0xfff7,
}

interface OldCall {
  a: number;
  x: number;
  y: number;
  /** What X and Y point at. X% may hold the whole address. */
  readonly block: number;
  readonly system: System;
  readonly storage: Storage;
}

/** The offsets in OSFILE's and OSGBPB's blocks of the words that go in and out by R2 upwards. */
const FILE_BLOCK_FIELDS = [2, 6, 10, 14];
const TRANSFER_BLOCK_FIELDS = [1, 5, 9];

const ENTRY_POINTS: Readonly<Record<number, (call: OldCall) => void>> = {
  [Entry.OSFIND](call) {
    call.a = call.system.swi(Swi.OS_Find, call.a, call.a === 0 ? call.y : call.block)[0];
  },
  [Entry.OSGBPB](call) {
    const { storage, block } = call;
    const fields = TRANSFER_BLOCK_FIELDS.map((offset) => storage.readWord(block + offset));
    const r = call.system.swi(Swi.OS_GBPB, call.a, storage.readByte(block), ...fields);
    for (const [index, offset] of TRANSFER_BLOCK_FIELDS.entries()) storage.writeWord(block + offset, r[index + 2]);
  },
  [Entry.OSBPUT]({ system, a, y }) {
    system.swi(Swi.OS_BPut, a, y);
  },
  [Entry.OSBGET](call) {
    call.a = call.system.swi(Swi.OS_BGet, 0, call.y)[0];
  },
  [Entry.OSARGS](call) {
    const r = call.system.swi(Swi.OS_Args, call.a, call.y, call.storage.readWord(call.x));
    call.storage.writeWord(call.x, r[2]);
    call.a = r[0];
  },
  [Entry.OSFILE](call) {
    const { storage, block } = call;
    const fields = FILE_BLOCK_FIELDS.map((offset) => storage.readWord(block + offset));
    const r = call.system.swi(Swi.OS_File, call.a, storage.readWord(block) & 0xffff, ...fields);
    for (const [index, offset] of FILE_BLOCK_FIELDS.entries()) storage.writeWord(block + offset, r[index + 2]);
    call.a = r[0];
  },
  [Entry.OSRDCH](call) {
    call.a = call.system.swi(Swi.OS_ReadC)[0];
  },
  [Entry.OSASCI]({ system, a }) {
    system.swi((a & 0xff) === CR ? Swi.OS_NewLine : Swi.OS_WriteC, a);
  },
  [Entry.OSNEWL]({ system }) {
    system.swi(Swi.OS_NewLine);
  },
  [Entry.OSWRCH]({ system, a }) {
    system.swi(Swi.OS_WriteC, a);
  },
  [Entry.OSWORD]({ system, a, block }) {
    system.swi(Swi.OS_Word, a, block);
  },
  [Entry.OSBYTE](call) {
    [, call.x, call.y] = call.system.swi(Swi.OS_Byte, call.a, call.x, call.y);
  },
  [Entry.OSCLI]({ system, block }) {
    system.swi(Swi.OS_CLI, block);
  },
};

export function isOldEntryPoint(address: number): boolean {
  return address <= Entry.OSCLI && address in ENTRY_POINTS;
}

/** Returns what USR gives: A, X, Y and the carry, a byte each. */
export function callOldEntryPoint(
  address: number,
  [a, x, y]: readonly number[],
  system: System,
  storage: Storage,
): number {
  const call = { a, x, y, block: x >>> 0 > 0xff ? x : x + (y << 8), system, storage };
  ENTRY_POINTS[address](call);
  return (call.a & 0xff) | ((call.x & 0xff) << 8) | ((call.y & 0xff) << 16) | (Number(system.carry) << 24);
}
