// RISC OS's protection levels, which are the low two bits of a dynamic area's flags and of a page's entry in a list.
import { Access } from "../../kernel/page-tables.ts";

const BY_LEVEL = [Access.UserWrite, Access.UserRead, Access.Privileged];
const LEVEL_MASK = 3;

export const INACCESSIBLE = 3;

/** As on a MEMC, even a page at the last level can be reached by privileged code. */
export function accessAt(levelAndFlags: number): Access {
  return BY_LEVEL.at(levelAndFlags & LEVEL_MASK) ?? Access.Privileged;
}

export function levelOf(access: Access | undefined): number {
  return access !== undefined && BY_LEVEL.includes(access) ? BY_LEVEL.indexOf(access) : INACCESSIBLE;
}
