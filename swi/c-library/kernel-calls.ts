// The veneers in kernel.h on single SWIs, and getenv.

import { VariableType } from "../../kernel/numbers/variable-types.ts";
import type { Registers } from "../../kernel/os.ts";
import { writeWords } from "../../kernel/words.ts";
import { duplicate, free } from "./allocation.ts";
import type { Client, Routines } from "./client.ts";
import { State } from "./layout.ts";

/** The SWI set the carry flag. */
const CARRY = -1;
export const KERNEL_ERROR = -2;
const HOST_IS_ARTHUR = 6;
const DELETE = -1;

const valueOrCarry = (results: Registers | undefined): number =>
  results?.flags.c ? CARRY : (results?.[0] ?? KERNEL_ERROR);

const errorOf = (client: Client, results: Registers | undefined): number =>
  results ? 0 : client.state + State.LastError;

/** Calls a SWI with R2 upwards taken from a block, and puts them back there. */
function withBlock(client: Client, swi: string, args: number[], block: number, words: number): Registers | undefined {
  const results = client.attempt(swi, ...args, ...client.words(block, words));
  if (results) writeWords(client.memory, block, results.slice(2, 2 + words));
  return results;
}

/** Reads a flag and clears it. */
function takeFlag(client: Client, field: number): number {
  const value = client.get(field);
  client.set(field, 0);
  return value;
}

export const KERNEL_ROUTINES: Routines = {
  _kernel_hostos: () => HOST_IS_ARTHUR,
  _kernel_osbyte(client, reason, x, y) {
    const results = client.attempt("OS_Byte", reason, x, y);
    if (!results) return KERNEL_ERROR;
    return (results[1] & 0xff) | ((results[2] & 0xff) << 8) | (Number(results.flags.c) << 16);
  },
  _kernel_osrdch: (client) => valueOrCarry(client.attempt("OS_ReadC")),
  _kernel_oswrch: (client, character) => client.attempt("OS_WriteC", character)?.[0] ?? KERNEL_ERROR,
  _kernel_osbget: (client, handle) => valueOrCarry(client.attempt("OS_BGet", 0, handle)),
  _kernel_osbput: (client, byte, handle) => client.attempt("OS_BPut", byte, handle)?.[0] ?? KERNEL_ERROR,
  _kernel_osgbpb: (client, reason, handle, block) =>
    valueOrCarry(withBlock(client, "OS_GBPB", [reason, handle], block, 5)),
  _kernel_osword: (client, reason, block) => valueOrCarry(client.attempt("OS_Word", reason, block)),
  _kernel_osfind: (client, reason, name) => client.attempt("OS_Find", reason, name)?.[0] ?? KERNEL_ERROR,
  _kernel_osfile: (client, reason, name, block) =>
    withBlock(client, "OS_File", [reason, name], block, 4)?.[0] ?? KERNEL_ERROR,
  /** Asked for the current filing system, it gives R0. Every other answer is in R2. */
  _kernel_osargs: (client, reason, handle, value) =>
    client.attempt("OS_Args", reason, handle, value)?.[reason === 0 && handle === 0 ? 0 : 2] ?? KERNEL_ERROR,
  _kernel_oscli: (client, line) => (client.attempt("OS_CLI", line) ? 1 : KERNEL_ERROR),
  _kernel_last_oserror: (client) => takeFlag(client, State.ErrorUnread) && client.state + State.LastError,
  _kernel_escape_seen: (client) => takeFlag(client, State.EscapeSeen),
  _kernel_getenv(client, name, buffer, size) {
    const results = client.attempt("OS_ReadVarVal", name, buffer, Math.max(size - 1, 0), 0, VariableType.Expanded);
    if (results && size > 0) client.memory.writeByte(buffer + results[2], 0);
    return errorOf(client, results);
  },
  _kernel_setenv(client, name, value) {
    const length = value === 0 ? DELETE : client.string(value).length;
    return errorOf(
      client,
      client.attempt("OS_SetVarVal", name, value, length, 0, value === 0 ? 0 : VariableType.Literal),
    );
  },
  /** Where _kernel_swi goes when its SWI fails. */
  swiFailed: (client, block) => client.noteError(client.memory.readError(block)),
  getenv(client, name) {
    const value = client.os.variables.get(client.string(name));
    if (value === undefined) return 0;
    free(client, client.get(State.VariableValue));
    client.set(State.VariableValue, duplicate(client, value));
    return client.get(State.VariableValue);
  },
};
