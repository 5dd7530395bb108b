import { hexText } from "../../../arm/text/hex.ts";
import { printable } from "../../../arm/text/latin1.ts";
import type { ApplicationSpace } from "../../../kernel/address-space.ts";
import type { SourceLocation } from "../../../kernel/errors.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import { GuestModule } from "../../../swi/modules/guest-module.ts";
import type { LaunchedProgram } from "../../../swi/programs/index.ts";
import { isSystemCode, peekText, peekWord } from "../peek.ts";
import { addressText } from "../text.ts";
import { ProgramMap, type SourceLine } from "./program-map.ts";

/** A compiler may put a function's name in front of it, and then this word plus the name's padded length. */
const NAME_MARK = 0xff000000;
const LONGEST_FUNCTION = 0x4000;

export const fullPlaceOf = ({ file, line }: SourceLine): string =>
  file ? `${printable(file)}:${line}` : `line ${line}`;

/** Without the file's folders, whether its name is RISC OS's or the host's. */
export const placeOf = (line: SourceLine): string =>
  fullPlaceOf({ ...line, file: line.file.replace(/^\w+:/.test(line.file) ? /^.*\./ : /^.*\//, "") });

const withOffset = (name: string, offset: number): string =>
  offset === 0 ? name : `${name}+${offset < 10 ? offset : hexText(offset)}`;

/** Puts names to addresses. */
export class Symbols {
  /** Each task has its own. */
  private readonly maps = new WeakMap<ApplicationSpace, ProgramMap>();
  private launching: LaunchedProgram = {};

  constructor(private readonly parts: Pick<Kernel, "addressSpace" | "memory" | "modules" | "rom">) {}

  /** That of the program in application space, even after it has ended. */
  get map(): ProgramMap {
    return this.maps.get(this.parts.addressSpace.application) ?? this.begin({});
  }

  expect(program: LaunchedProgram): void {
    this.launching = program;
  }

  applicationStarting(): void {
    this.begin(this.launching);
  }

  /** The label at exactly this address. */
  labelAt(address: number): string | undefined {
    const label = this.map.labelBefore(address);
    return label?.address === address ? label.name : undefined;
  }

  /** Such as "loop+8". */
  nameOf(address: number): string | undefined {
    const label = this.map.labelBefore(address);
    if (label) return withOffset(label.name, address - label.address);
    if (isSystemCode(address)) return this.parts.rom.routineAt(address)?.name;
    return this.map.lineAt(address) ? undefined : (this.compiledName(address) ?? this.moduleName(address));
  }

  /** Such as "&00008010 (loop+8, count.s:12)". */
  describe(address: number): string {
    const line = this.map.lineAt(address);
    const known = [this.nameOf(address), line && placeOf(line)].filter(Boolean);
    return known.length > 0 ? `${addressText(address)} (${known.join(", ")})` : addressText(address);
  }

  /** Such as "count.s:12: SUBS R0, R0, #1". */
  sourceAt(address: number, place = placeOf): string | undefined {
    const line = this.map.lineAt(address);
    return line && `${place(line)}: ${this.map.textOf(line).trim()}`;
  }

  private begin(program: LaunchedProgram): ProgramMap {
    const map = new ProgramMap(program);
    this.maps.set(this.parts.addressSpace.application, map);
    return map;
  }

  private compiledName(address: number): string | undefined {
    const { memory } = this.parts;
    for (let mark = address - 4; mark > address - LONGEST_FUNCTION; mark -= 4) {
      const word = peekWord(memory, mark);
      if (word === undefined) return undefined;
      const length = word - NAME_MARK;
      if (length <= 0 || length > 0xff || length % 4 !== 0 || length > mark) continue;
      const [, name] = /^([\w$.]+)\0{1,4}$/.exec(peekText(memory, mark - length, length)) ?? [];
      if (name) return withOffset(name, address - mark - 4);
    }
    return undefined;
  }

  private moduleName(address: number): string | undefined {
    const module = this.parts.modules.all
      .filter((one) => one instanceof GuestModule)
      .find(({ base, size }) => address >= base && address < base + size);
    return module && withOffset(`module ${printable(module.title)}`, address - module.base);
  }

  /** Only for an assembly source: BASIC gives an error the place of the statement that called the code. */
  errorLocation(address: number): SourceLocation | undefined {
    const line = this.map.lineAt(address);
    return line && line.text === undefined ? { file: line.file, line: line.line } : undefined;
  }
}
