import type { Files } from "../../../kernel/os.ts";
import { wordAligned } from "../../../kernel/words.ts";
import { fail } from "../errors.ts";
import { joinLines, programSize } from "../program/lines.ts";
import { Source } from "../program/source.ts";
import { Token } from "../program/tokens.ts";
import { type ProgramFile, readProgram } from "./program-files.ts";
import type { Workspace } from "./workspace.ts";

/** Of all that one run has loaded, including what CLEAR has since discarded. */
const MAX_TOTAL_SIZE = 1 << 26;
const MAX_SOURCES = 4096;
/** In memory, a word that links it to the next comes before each library. */
const LINK_SIZE = 4;
/** What Acorn's OVERLAY takes from the heap, besides room for the largest file. */
const OVERLAY_HEADER_SIZE = 12;

/** Everything that can be run: the program, libraries, and the line typed at the prompt. */
export class Sources {
  /** The program as it stood when it was last run. */
  main = new Source(joinLines([]), 0);
  immediate?: Source;
  /** The newest first, as they are searched. */
  libraries: Source[] = [];
  installed: Source[] = [];
  /** Whether any source might turn tracing on. */
  mentionTrace = false;
  private overlays: Source[] = [];
  /** In order of their positions. */
  private all = [this.main];

  constructor(
    private readonly space: Workspace,
    private readonly files: Files,
  ) {}

  /** Drops all that is no longer in use, and takes the program afresh. Positions in everything else change. */
  reset(program: ProgramFile): void {
    this.all = [];
    this.mentionTrace = false;
    this.main = this.add(program);
    this.installed = this.installed.map((source) => this.add(source));
    this.libraries = this.libraries.map((source) => this.add(source));
    this.overlays = this.overlays.map((source) => this.add(source));
    this.immediate = undefined;
  }

  /** Libraries lie on the heap, so they go with the variables. */
  clear(): void {
    this.libraries = [];
    this.overlays = [];
  }

  addImmediate(body: Uint8Array): Source {
    this.immediate = this.add({ bytes: joinLines([{ number: 0, body }]) });
    return this.immediate;
  }

  addLibrary(name: string): void {
    const file = readProgram(this.files, name);
    const address = this.space.allocate(LINK_SIZE + file.bytes.length, "noRoomForLibrary");
    this.space.place(address + LINK_SIZE, file.bytes);
    this.libraries.unshift(this.libraryOf(file));
  }

  /** The stack must be empty, since HIMEM moves down. */
  install(name: string): void {
    const { space } = this;
    const file = readProgram(this.files, name);
    const size = wordAligned(LINK_SIZE + file.bytes.length);
    if (size > space.free) fail("cannotInstall");
    space.himem -= size;
    space.sp = space.himem >> 2;
    space.place(space.himem + LINK_SIZE, file.bytes);
    this.installed.unshift(this.libraryOf(file));
  }

  setOverlays(names: readonly string[]): void {
    const distinct = [...new Set(names)].filter((name) => name !== "");
    const overlays = distinct.map((name) => this.libraryOf(readProgram(this.files, name)));
    const largest = overlays.reduce((size, { bytes }) => Math.max(size, bytes.length), 0);
    this.space.allocate(OVERLAY_HEADER_SIZE + largest, "noRoomForLibrary");
    this.overlays = overlays;
  }

  at(position: number): Source {
    return this.all.findLast(({ base }) => base <= position) ?? this.main;
  }

  inSearchOrder(): Source[] {
    return [this.main, ...this.libraries, ...this.installed, ...this.overlays];
  }

  /** A library that is loaded again, unchanged, is the same source, so that its compiled code still serves. */
  private libraryOf(file: ProgramFile): Source {
    const bytes = file.bytes.subarray(0, programSize(file.bytes));
    const isSame = (source: Source): boolean =>
      source !== this.main && source.origin?.file === file.origin?.file && Buffer.compare(source.bytes, bytes) === 0;
    return this.all.find(isSame) ?? this.add(file);
  }

  private add({ bytes, origin }: ProgramFile): Source {
    const last = this.all.at(-1);
    const base = last ? last.base + last.bytes.length : 0;
    if (base > MAX_TOTAL_SIZE || this.all.length > MAX_SOURCES) fail("noRoomForLibrary");
    const source = new Source(bytes.subarray(0, programSize(bytes)), base, origin);
    this.all.push(source);
    this.mentionTrace ||= source.bytes.includes(Token.TRACE);
    return source;
  }
}
