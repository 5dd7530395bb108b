import type { Files } from "../../../kernel/os.ts";
import { wordAligned } from "../../../kernel/words.ts";
import { fail } from "../errors.ts";
import { joinLines, programSize } from "../program/lines.ts";
import { Source } from "../program/source.ts";
import { Token } from "../program/tokens.ts";
import { type ProgramFile, readProgram } from "./program-files.ts";
import type { Workspace } from "./workspace.ts";

const MAX_TOTAL_SIZE = 1 << 26;

export interface Definition {
  readonly source: Source;
  /** Just after its name in the DEF. */
  readonly offset: number;
}

/** Everything that can be run: the program, libraries, and the line typed at the prompt. */
export class Sources {
  /** The program as it stood when it was last run. */
  main = new Source(joinLines([]), 0);
  immediate?: Source;
  /** The newest first, as they are searched. */
  libraries: Source[] = [];
  installed: Source[] = [];
  /** The procedures and functions that calls have been compiled to, for LVAR. */
  readonly called = new Map<string, Definition>();
  /** Whether any source might turn tracing on. */
  mentionTrace = false;
  private overlays: string[] = [];
  private readonly loadedOverlays = new Map<string, Source>();
  private all = [this.main];

  constructor(
    private readonly space: Workspace,
    private readonly files: Files,
  ) {}

  /** Starts afresh with this program. Positions in everything else change. */
  reset(program: ProgramFile): void {
    this.all = [];
    this.mentionTrace = false;
    this.main = this.add(program);
    this.installed = this.installed.map((source) => this.add(source));
    this.libraries = this.libraries.map((source) => this.add(source));
    this.loadedOverlays.clear();
    this.immediate = undefined;
  }

  /** Libraries lie on the heap, so they go with the variables. */
  clear(): void {
    this.libraries = [];
    this.overlays = [];
    this.called.clear();
  }

  addImmediate(body: Uint8Array): Source {
    this.immediate = this.add({ bytes: joinLines([{ number: 0, body }]) });
    return this.immediate;
  }

  addLibrary(name: string): void {
    const file = readProgram(this.files, name);
    this.space.place(this.space.allocate(file.bytes.length + 4, "noRoomForLibrary") + 4, file.bytes);
    this.libraries.unshift(this.add(file));
  }

  /** The stack must be empty, since HIMEM moves down. */
  install(name: string): void {
    const { space } = this;
    const file = readProgram(this.files, name);
    const size = wordAligned(file.bytes.length + 4);
    if (size > space.free) fail("cannotInstall");
    space.himem -= size;
    space.sp = space.himem >> 2;
    space.place(space.himem + 4, file.bytes);
    this.installed.unshift(this.add(file));
  }

  setOverlays(names: readonly string[]): void {
    this.overlays = names.filter((name) => name !== "");
    for (const name of this.overlays) {
      if (!this.loadedOverlays.has(name)) this.loadedOverlays.set(name, this.add(readProgram(this.files, name)));
    }
  }

  at(position: number): Source {
    return this.all.findLast(({ base }) => base <= position) ?? this.main;
  }

  /** `name` starts with the PROC or FN token. */
  find(name: string): Definition | undefined {
    const overlays = this.overlays.flatMap((file) => this.loadedOverlays.get(file) ?? []);
    for (const source of [this.main, ...this.libraries, ...this.installed, ...overlays]) {
      const offset = source.definitions.get(name);
      if (offset === undefined) continue;
      this.called.set(name, { source, offset });
      return { source, offset };
    }
    return undefined;
  }

  private add({ bytes, origin }: ProgramFile): Source {
    const last = this.all.at(-1);
    const base = last ? last.base + last.bytes.length : 0;
    if (base > MAX_TOTAL_SIZE) fail("noRoomForLibrary");
    const source = new Source(bytes.subarray(0, programSize(bytes)), base, origin);
    this.all.push(source);
    this.mentionTrace ||= source.bytes.includes(Token.TRACE);
    return source;
  }
}
