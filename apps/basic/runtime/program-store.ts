import { wordAligned } from "../../../kernel/words.ts";
import { fail } from "../errors.ts";
import {
  END_MARKER,
  END_SIZE,
  joinLines,
  LENGTH_OFFSET,
  LINE_HEADER_SIZE,
  type Line,
  programSize,
  splitLines,
} from "../program/lines.ts";
import type { Origin } from "../program/source.ts";
import { CR } from "../program/tokens.ts";
import type { ProgramFile } from "./program-files.ts";
import type { Storage } from "./storage.ts";
import { Place, STACK_MARGIN, type Workspace } from "./workspace.ts";

const MAX_DISTANT_SIZE = 1 << 22;

/** The program at PAGE. Whatever changes it also forgets the variables, which lie just above. */
export class ProgramStore {
  private origin?: Origin;
  /** The byte that NEW overwrote. */
  private oldByte = 0;
  /** A copy of the program, while PAGE is outside the application space, as it is for one in ROM. */
  private distant?: Uint8Array;

  constructor(
    private readonly space: Workspace,
    private readonly storage: Storage,
    private readonly clearVariables: () => void,
  ) {}

  get isValid(): boolean {
    return this.size !== undefined;
  }

  /** A copy of the program. It also finds TOP again, in case memory has been changed behind BASIC's back. */
  read(): ProgramFile {
    const { space } = this;
    const size = this.size ?? fail("badProgram");
    space.top = space.page + size;
    return { bytes: new Uint8Array(this.memory.subarray(0, size)), origin: this.origin };
  }

  get lines(): Line[] {
    return splitLines(this.read().bytes);
  }

  set lines(lines: readonly Line[]) {
    this.load({ bytes: joinLines(lines) });
  }

  load({ bytes, origin }: ProgramFile): void {
    const { space } = this;
    this.comeHome();
    if (space.page + bytes.length + 2 * STACK_MARGIN > space.himem) fail("noRoomForProgram");
    space.place(space.page, bytes);
    this.origin = origin;
    this.restart();
  }

  /** PAGE=, within the application space. */
  moveTo(page: number): void {
    this.space.page = page;
    this.origin = this.distant = undefined;
  }

  /** PAGE=, outside it. The variables then have all the space to themselves. */
  moveFarTo(page: number): void {
    const { storage } = this;
    let size = 0;
    while (size < MAX_DISTANT_SIZE && storage.readByte(page + size + 1) !== END_MARKER) {
      const length = storage.readByte(page + size + LENGTH_OFFSET);
      if (storage.readByte(page + size) !== CR || length < LINE_HEADER_SIZE) break;
      size += length;
    }
    const bytes = storage.readBytes(page, size + END_SIZE);
    this.moveTo(page);
    this.distant = bytes;
    this.space.lomem = Place.DefaultPage;
    this.clearVariables();
  }

  /** NEW */
  erase(): void {
    this.comeHome();
    const { bytes, page } = this.space;
    if (bytes[page + 1] !== END_MARKER) this.oldByte = bytes[page + 1];
    bytes.set([CR, END_MARKER], page);
    this.origin = undefined;
    this.restart();
  }

  /** OLD */
  recover(): void {
    this.comeHome();
    const { bytes, page } = this.space;
    bytes[page] = CR;
    if (bytes[page + 1] === END_MARKER) bytes[page + 1] = this.oldByte;
    this.restart();
  }

  /** Puts LOMEM back above the program, with an empty heap. */
  restart(): void {
    const { space } = this;
    space.top = space.page + (this.size ?? fail("badProgram"));
    space.lomem = this.distant ? Place.DefaultPage : wordAligned(space.top);
    this.clearVariables();
  }

  /** A distant program is never written to. Whatever replaces it goes in the usual place. */
  private comeHome(): void {
    if (this.distant) this.moveTo(Place.DefaultPage);
  }

  /** From PAGE up. */
  private get memory(): Uint8Array {
    const { bytes, page, himem } = this.space;
    return this.distant ?? bytes.subarray(page, himem);
  }

  private get size(): number | undefined {
    return programSize(this.memory);
  }
}
