import type { Source } from "../program/source.ts";
import type { Sources } from "./sources.ts";
import { Place, type Workspace } from "./workspace.ts";

export interface Definition {
  readonly source: Source;
  /** Just after its name in the DEF. */
  readonly offset: number;
}

/** A bit in the workspace, which compiled code tests so that it need only report a definition's first call. */
export interface CalledFlag {
  readonly address: number;
  readonly mask: number;
}

const FLAGS_END = Place.ErrorBuffer;

/** What Acorn's BASIC takes from the heap to remember a definition, besides its name. */
const ENTRY_SIZE = 16;
const PARAMETER_SIZE = 8;

/** Finds procedures and functions. A name here starts with the PROC or FN token. */
export class Definitions {
  /** In the order of their first calls. Once called, a name keeps its meaning until the variables are forgotten. */
  readonly called = new Map<string, Definition>();
  /** By the position of each definition. */
  private readonly flags = new Map<number, CalledFlag>();

  constructor(
    private readonly space: Workspace,
    private readonly sources: Sources,
  ) {}

  find(name: string): Definition | undefined {
    const known = this.called.get(name);
    if (known) return known;
    for (const source of this.sources.inSearchOrder()) {
      const offset = source.definitions.get(name);
      if (offset !== undefined) return { source, offset };
    }
    return undefined;
  }

  /** When the bits run out, a flag has no mask and so never appears set. That is only slower. */
  flagOf({ source, offset }: Definition): CalledFlag {
    const { flags } = this;
    const position = source.base + offset;
    const address = Place.CalledFlags + (flags.size >> 3);
    const unused =
      address < FLAGS_END ? { address, mask: 1 << (flags.size & 7) } : { address: Place.CalledFlags, mask: 0 };
    const flag = flags.get(position) ?? unused;
    flags.set(position, flag);
    return flag;
  }

  /** The heap is not needed, but taking it puts later blocks, and so assembled code, where Acorn's would be. */
  noteCall(name: string, definition: Definition, parameterCount: number): void {
    if (!this.called.has(name)) {
      this.space.allocate(ENTRY_SIZE + name.length + PARAMETER_SIZE * parameterCount);
      this.called.set(name, definition);
    }
    const { address, mask } = this.flagOf(definition);
    this.space.bytes[address] |= mask;
  }

  /** The sources have been taken afresh, so each name that has been called must be looked up in the new ones. */
  findAgain(): void {
    const names = [...this.called.keys()];
    this.clear();
    this.flags.clear();
    for (const name of names) {
      const definition = this.find(name);
      if (definition) this.called.set(name, definition);
    }
  }

  clear(): void {
    this.called.clear();
    this.space.bytes.fill(0, Place.CalledFlags, FLAGS_END);
  }
}
