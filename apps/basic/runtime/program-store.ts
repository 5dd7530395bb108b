import { wordAligned } from "../../../kernel/words.ts";
import { fail } from "../errors.ts";
import { END_MARKER, joinLines, type Line, programSize, splitLines } from "../program/lines.ts";
import type { Origin } from "../program/source.ts";
import { CR } from "../program/tokens.ts";
import type { ProgramFile } from "./program-files.ts";
import { STACK_MARGIN, type Workspace } from "./workspace.ts";

/** The program at PAGE. Whatever changes it also forgets the variables, which lie just above. */
export class ProgramStore {
  private origin?: Origin;
  /** The byte that NEW overwrote. */
  private oldByte = 0;

  constructor(
    private readonly space: Workspace,
    private readonly clearVariables: () => void,
  ) {}

  get isValid(): boolean {
    return this.size !== undefined;
  }

  /** A copy of the program. It also finds TOP again, in case memory has been changed behind BASIC's back. */
  read(): ProgramFile {
    const { space } = this;
    space.top = space.page + (this.size ?? fail("badProgram"));
    return { bytes: new Uint8Array(space.bytes.subarray(space.page, space.top)), origin: this.origin };
  }

  get lines(): Line[] {
    return splitLines(this.read().bytes);
  }

  set lines(lines: readonly Line[]) {
    this.load({ bytes: joinLines(lines) });
  }

  load({ bytes, origin }: ProgramFile): void {
    const { space } = this;
    if (space.page + bytes.length + 2 * STACK_MARGIN > space.himem) fail("noRoomForProgram");
    space.place(space.page, bytes);
    this.origin = origin;
    this.restart();
  }

  /** NEW */
  erase(): void {
    const { bytes, page } = this.space;
    if (bytes[page + 1] !== END_MARKER) this.oldByte = bytes[page + 1];
    bytes.set([CR, END_MARKER], page);
    this.origin = undefined;
    this.restart();
  }

  /** OLD */
  recover(): void {
    const { bytes, page } = this.space;
    bytes[page] = CR;
    if (bytes[page + 1] === END_MARKER) bytes[page + 1] = this.oldByte;
    this.restart();
  }

  /** Puts LOMEM back above the program, with an empty heap. */
  restart(): void {
    const { space } = this;
    space.top = space.page + (this.size ?? fail("badProgram"));
    space.lomem = wordAligned(space.top);
    this.clearVariables();
  }

  private get size(): number | undefined {
    const { bytes, page, himem } = this.space;
    return programSize(bytes.subarray(page, himem));
  }
}
