/** The ARM610's walk through its two levels of translation tables. Nothing here has a side effect. */
import type { PhysicalMemory } from "./physical-memory.ts";

/** The bits of coprocessor 15's control register. */
export const enum Control {
  Mmu = 0x001,
  AlignmentFaults = 0x002,
  Cache = 0x004,
  WriteBuffer = 0x008,
  Program32 = 0x010,
  Data32 = 0x020,
  LateAborts = 0x040,
  BigEndian = 0x080,
  System = 0x100,
  /** ARMv4 only. */
  Rom = 0x200,
}

/** The low four bits of the fault status register. */
export const enum Fault {
  None = 0,
  Alignment = 1,
  SectionTranslation = 5,
  PageTranslation = 7,
  SectionExternal = 8,
  SectionDomain = 9,
  PageExternal = 10,
  PageDomain = 11,
  LevelOneExternal = 12,
  SectionPermission = 13,
  LevelTwoExternal = 14,
  PagePermission = 15,
}

const FAULT_DESCRIPTIONS: Readonly<Record<Fault, string>> = {
  [Fault.None]: "no fault",
  [Fault.Alignment]: "alignment fault",
  [Fault.SectionTranslation]: "section translation fault",
  [Fault.PageTranslation]: "page translation fault",
  [Fault.SectionExternal]: "external abort on a section",
  [Fault.SectionDomain]: "section domain fault",
  [Fault.PageExternal]: "external abort on a page",
  [Fault.PageDomain]: "page domain fault",
  [Fault.LevelOneExternal]: "external abort on a level one fetch",
  [Fault.SectionPermission]: "section permission fault",
  [Fault.LevelTwoExternal]: "external abort on a level two fetch",
  [Fault.PagePermission]: "page permission fault",
};

/** Puts a value of the fault status register into words. */
export const describeFault = (status: number): string => FAULT_DESCRIPTIONS[(status & 15) as Fault] ?? "unknown fault";

export const enum DomainAccess {
  None,
  Client,
  Reserved,
  Manager,
}

export interface TranslationRegisters {
  readonly control: number;
  readonly translationBase: number;
  readonly domainAccess: number;
}

/** Each step of one address's translation. A step that was not reached is undefined. */
export interface Walk {
  fault: Fault;
  /** What the descriptors map the address with. "flat" means that the MMU is off. */
  mapping: "flat" | "section" | "large page" | "small page" | undefined;
  /** The physical address of each descriptor, and its value. */
  levelOneAddress: number | undefined;
  levelOne: number | undefined;
  levelTwoAddress: number | undefined;
  levelTwo: number | undefined;
  domain: number;
  domainAccess: DomainAccess | undefined;
  /** The two AP bits that govern the address. */
  permission: number | undefined;
  /** Known even when the domain or the permission forbids the access. */
  physical: number | undefined;
}

const TYPE_MASK = 3;

const enum LevelOne {
  PageTable = 1,
  Section,
}

const enum LevelTwo {
  LargePage = 1,
  SmallPage,
}

export function walkTables(
  ram: PhysicalMemory,
  registers: TranslationRegisters,
  address: number,
  write: boolean,
  user: boolean,
): Walk {
  const walk: Walk = {
    fault: Fault.None,
    mapping: undefined,
    levelOneAddress: undefined,
    levelOne: undefined,
    levelTwoAddress: undefined,
    levelTwo: undefined,
    domain: 0,
    domainAccess: undefined,
    permission: undefined,
    physical: undefined,
  };
  if (registers.control & Control.Mmu) {
    walk.fault = readDescriptors(walk, ram, registers.translationBase, address);
    if (walk.fault === Fault.None) walk.fault = checkAccess(walk, registers, write, user);
  } else {
    walk.mapping = "flat";
    walk.physical = address >>> 0;
  }
  if (walk.fault === Fault.None && (walk.physical ?? 0) >= ram.size) {
    walk.fault = walk.levelTwo === undefined ? Fault.SectionExternal : Fault.PageExternal;
  }
  return walk;
}

function readDescriptors(walk: Walk, ram: PhysicalMemory, base: number, address: number): Fault {
  walk.levelOneAddress = ((base & ~0x3fff) | ((address >>> 20) << 2)) >>> 0;
  if (walk.levelOneAddress >= ram.size) return Fault.LevelOneExternal;
  const first = ram.words[walk.levelOneAddress >>> 2];
  walk.levelOne = first;
  walk.domain = (first >>> 5) & 15;
  if ((first & TYPE_MASK) === LevelOne.Section) {
    return mapWith(walk, "section", first, address, 0xfffff, first >>> 10);
  }
  if ((first & TYPE_MASK) !== LevelOne.PageTable) return Fault.SectionTranslation;

  walk.levelTwoAddress = ((first & ~0x3ff) | ((address >>> 10) & 0x3fc)) >>> 0;
  if (walk.levelTwoAddress >= ram.size) return Fault.LevelTwoExternal;
  const second = ram.words[walk.levelTwoAddress >>> 2];
  walk.levelTwo = second;
  // Each quarter of a page has its own two AP bits, from bit 4 up.
  switch (second & TYPE_MASK) {
    case LevelTwo.LargePage:
      return mapWith(walk, "large page", second, address, 0xffff, second >>> (4 + ((address >>> 13) & 6)));
    case LevelTwo.SmallPage:
      return mapWith(walk, "small page", second, address, 0xfff, second >>> (4 + ((address >>> 9) & 6)));
    default:
      return Fault.PageTranslation;
  }
}

function mapWith(
  walk: Walk,
  mapping: Walk["mapping"],
  descriptor: number,
  address: number,
  offsetMask: number,
  permission: number,
): Fault {
  walk.mapping = mapping;
  walk.physical = ((descriptor & ~offsetMask) | (address & offsetMask)) >>> 0;
  walk.permission = permission & 3;
  return Fault.None;
}

function checkAccess(walk: Walk, registers: TranslationRegisters, write: boolean, user: boolean): Fault {
  const section = walk.mapping === "section";
  const access: DomainAccess = (registers.domainAccess >>> (2 * walk.domain)) & 3;
  walk.domainAccess = access;
  if (access === DomainAccess.Manager) return Fault.None;
  if (access !== DomainAccess.Client) return section ? Fault.SectionDomain : Fault.PageDomain;
  if (permits(walk.permission ?? 0, registers.control, write, user)) return Fault.None;
  return section ? Fault.SectionPermission : Fault.PagePermission;
}

/** AP 1 is for supervisors, 2 also lets users read, and 3 also lets them write. The S and R bits say who may read 0. */
function permits(permission: number, control: number, write: boolean, user: boolean): boolean {
  if (permission !== 0) return !user || permission > (write ? 2 : 1);
  const protection = control & (Control.System | Control.Rom);
  return !write && (protection === Control.Rom || (protection === Control.System && !user));
}
