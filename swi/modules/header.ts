import { hexText } from "../../arm/text/hex.ts";
import { textOf } from "../../kernel/guest-memory.ts";
import { SWI_CHUNK_SIZE, X_BIT } from "../../kernel/module-list.ts";
import { SWI_NUMBER_MASK } from "../../kernel/numbers/swis.ts";
import { wordAligned } from "../../kernel/words.ts";
import type { Bits } from "../../vectors/routine.ts";
import { illegalField, notAModule, postfixInTitle, tooMany } from "./errors.ts";

/** The words of a relocatable module's header. Those after Commands may be absent. */
export const enum HeaderField {
  Start = 0x00,
  Initialise = 0x04,
  Finalise = 0x08,
  Service = 0x0c,
  Title = 0x10,
  Help = 0x14,
  Commands = 0x18,
  SwiBase = 0x1c,
  SwiHandler = 0x20,
  SwiNames = 0x24,
  SwiDecoder = 0x28,
  Messages = 0x2c,
  Flags = 0x30,
  Size = 0x34,
}

/** The word before a module gives its size, counting the word itself, as that of a block in the RMA does. */
export const SIZE_WORD = 4;

export interface CommandEntry {
  readonly name: string;
  /** Where the name is in the module, and where the words after it are. */
  readonly nameOffset: number;
  readonly fieldsOffset: number;
  /** Offsets in the module, or zero. */
  readonly code: number;
  readonly syntax: number;
  readonly help: number;
  readonly minArgs: number;
  readonly gsTrans: number;
  readonly maxArgs: number;
  readonly flags: number;
}

interface SwiChunk {
  readonly base: number;
  readonly handler: number;
  readonly prefix: string;
  readonly names: readonly string[];
  /** Code that names the SWIs, when no table does. */
  readonly decoder: number;
}

/** Code is given by its offset in the module, and zero means that there is none. */
export interface ModuleHeader {
  readonly title: string;
  readonly helpString: string;
  readonly bits: Bits;
  /** How much zeroed memory it expects after its image. */
  readonly zeroedSize: number;
  /** This one may be a branch instruction, so that the header's first word is the way in. */
  readonly start: number;
  readonly initialise: number;
  readonly finalise: number;
  readonly survivesClear: boolean;
  readonly service: number;
  readonly commands: readonly CommandEntry[];
  readonly swis?: SwiChunk;
  readonly messagesFile?: string;
}

const SHORTEST_HEADER = HeaderField.SwiBase;
/** In the initialisation offset of a module that is not 32-bit ARM code, so that older systems refuse it. */
const OTHER_ARCHITECTURE = 0x40000000;
/** In the finalisation offset: *RMClear must leave the module alone. */
const INVINCIBLE = 0x80000000;

const MOST_COMMANDS = 1000;
/** Of a title, a help string, or the name of a command or a SWI. */
const LONGEST_STRING = 1023;

/** The words after a command's name in the table. */
const enum CommandField {
  Code = 0,
  Information = 4,
  Syntax = 8,
  Help = 12,
  Size = 16,
}

/** Every header has these, and each points at something beyond the header or is zero. */
const POINTER_FIELDS = [
  HeaderField.Initialise,
  HeaderField.Finalise,
  HeaderField.Service,
  HeaderField.Title,
  HeaderField.Help,
  HeaderField.Commands,
];

const enum ModuleFlag {
  Is32Bit = 1,
  HasZeroedSize = 4,
  ArchitectureMask = 0xf0,
  AArch64 = 0x10,
}

/** A module's bytes, read with checks on the offsets that they hold. */
class Image {
  private readonly view: DataView;
  /** The header ends where the first thing that it points at begins. */
  private readonly headerSize: number;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const offsets = POINTER_FIELDS.map((field) => this.word(field) & ~(INVINCIBLE | OTHER_ARCHITECTURE));
    this.headerSize = Math.min(...offsets.filter((offset) => offset !== 0));
  }

  /** Zero beyond the end. */
  word(offset: number): number {
    return offset + 4 <= this.bytes.length ? this.view.getUint32(offset, true) : 0;
  }

  /** Zero if the header is too short to have the field. */
  optional(field: HeaderField): number {
    return field < this.headerSize ? this.word(field) : 0;
  }

  contains(offset: number): boolean {
    return offset >= 0 && offset < this.bytes.length;
  }

  /** Whether an optional field makes sense as the offset of a word. */
  pointsAtWord(offset: number): boolean {
    return offset !== 0 && offset % 4 === 0 && this.contains(offset);
  }

  inside(offset: number): number {
    if (this.contains(offset)) return offset;
    throw illegalField(`Offset ${hexText(offset)} is beyond the module's ${hexText(this.bytes.length)} bytes.`);
  }

  entryPoint(offset: number): number {
    if (this.inside(offset) % 4 === 0) return offset;
    throw illegalField(`The code at offset ${hexText(offset)} is not word-aligned.`);
  }

  string(offset: number): string {
    const length = this.bytes.subarray(this.inside(offset), offset + LONGEST_STRING + 1).indexOf(0);
    if (length < 0) throw illegalField(`The string at offset ${hexText(offset)} does not end with a zero byte.`);
    return textOf(this.bytes.subarray(offset, offset + length));
  }
}

function readCommands(image: Image): CommandEntry[] {
  const entries: CommandEntry[] = [];
  for (let nameOffset = image.word(HeaderField.Commands); nameOffset !== 0; ) {
    const name = image.string(nameOffset);
    if (name === "") break;
    if (entries.length === MOST_COMMANDS) throw tooMany("commands in a module", MOST_COMMANDS);
    const fieldsOffset = wordAligned(nameOffset + name.length + 1);
    image.inside(fieldsOffset + CommandField.Size - 1);
    const [minArgs, gsTrans, maxArgs, flags] = image.bytes.subarray(fieldsOffset + CommandField.Information);
    const offsetIn = (field: CommandField): number => image.inside(image.word(fieldsOffset + field));
    // RISC OS does not check this one's alignment, and one of Acorn's own modules has it wrong.
    const code = offsetIn(CommandField.Code) & ~3;
    const [syntax, help] = [offsetIn(CommandField.Syntax), offsetIn(CommandField.Help)];
    entries.push({ name, nameOffset, fieldsOffset, code, syntax, help, minArgs, gsTrans, maxArgs, flags });
    nameOffset = fieldsOffset + CommandField.Size;
  }
  return entries;
}

/** The prefix, and then each SWI's own name. */
function readSwiNames(image: Image): string[] {
  const strings: string[] = [];
  let offset = image.optional(HeaderField.SwiNames);
  while (offset !== 0 && image.contains(offset) && strings.length <= SWI_CHUNK_SIZE) {
    const name = image.string(offset);
    if (name === "") break;
    strings.push(name);
    offset += name.length + 1;
  }
  return strings;
}

/** Nonsense in these fields means only that the module has no SWIs, as the oldest headers end before them. */
function readSwis(image: Image, title: string): SwiChunk | undefined {
  const base = image.optional(HeaderField.SwiBase) & ~X_BIT;
  const handler = image.optional(HeaderField.SwiHandler);
  const isChunk = base > 0 && base <= SWI_NUMBER_MASK && base % SWI_CHUNK_SIZE === 0;
  if (!isChunk || !image.pointsAtWord(handler)) return undefined;
  const [prefix, ...names] = readSwiNames(image);
  const decoder = image.optional(HeaderField.SwiDecoder);
  const usesDecoder = prefix === undefined && image.pointsAtWord(decoder);
  return { base, handler, prefix: prefix ?? title, names, decoder: usesDecoder ? decoder : 0 };
}

/** What the words that the Flags field points at say. */
function readFlags(image: Image): Pick<ModuleHeader, "bits" | "zeroedSize"> {
  const offset = image.optional(HeaderField.Flags);
  const flags = image.pointsAtWord(offset) ? image.word(offset) : 0;
  const zeroedSize = flags & ModuleFlag.HasZeroedSize ? image.word(offset + 4) : 0;
  if (image.word(HeaderField.Initialise) & OTHER_ARCHITECTURE) {
    if ((flags & ModuleFlag.ArchitectureMask) === ModuleFlag.AArch64) return { bits: 64, zeroedSize };
    throw illegalField("The module is for a processor that is not an ARM.");
  }
  return { bits: flags & ModuleFlag.Is32Bit ? 32 : 26, zeroedSize };
}

/** Reads and checks a module's header and tables. */
export function readHeader(bytes: Uint8Array): ModuleHeader {
  if (bytes.length < SHORTEST_HEADER) throw notAModule();
  const image = new Image(bytes);
  const stringIn = (field: HeaderField): string | undefined =>
    image.word(field) === 0 ? undefined : image.string(image.word(field));
  const fullTitle = stringIn(HeaderField.Title) ?? "<Untitled>";
  if (fullTitle.includes("%")) throw postfixInTitle();
  const [title] = fullTitle.split(/[\0- ]/, 1);
  const messages = image.optional(HeaderField.Messages);
  return {
    title,
    helpString: stringIn(HeaderField.Help) ?? fullTitle,
    ...readFlags(image),
    start: image.word(HeaderField.Start),
    initialise: image.entryPoint(image.word(HeaderField.Initialise) & ~OTHER_ARCHITECTURE),
    finalise: image.entryPoint(image.word(HeaderField.Finalise) & ~INVINCIBLE),
    survivesClear: (image.word(HeaderField.Finalise) & INVINCIBLE) !== 0,
    service: image.entryPoint(image.word(HeaderField.Service)),
    commands: readCommands(image),
    swis: readSwis(image, title),
    messagesFile: image.pointsAtWord(messages) ? image.string(messages) : undefined,
  };
}

/** The version in a help string, such as "1.23" in "Title<tab>1.23 (01 Jan 1990)". */
export function versionIn(helpString: string): string {
  const afterTitle = helpString.slice(helpString.indexOf("\t") + 1);
  return (/\d+\.\d+/.exec(afterTitle) ?? /\d+/.exec(afterTitle))?.[0] ?? "0";
}
