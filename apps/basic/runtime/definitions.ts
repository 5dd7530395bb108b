import type { Source } from "../program/source.ts";
import type { Sources } from "./sources.ts";
import type { Workspace } from "./workspace.ts";

export interface Definition {
  readonly source: Source;
  /** Just after its name in the DEF. */
  readonly offset: number;
}

/** What Acorn's BASIC takes from the heap to remember a definition, besides its name. */
const ENTRY_SIZE = 16;
const PARAMETER_SIZE = 8;

/** Finds procedures and functions. A name here starts with the PROC or FN token. */
export class Definitions {
  /** In the order of their first calls. Once called, a name keeps its meaning until the variables are forgotten. */
  readonly called = new Map<string, Definition>();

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

  /** The heap is not needed, but taking it puts later blocks, and so assembled code, where Acorn's would be. */
  noteCall(name: string, definition: Definition, parameterCount: number): void {
    if (this.called.has(name)) return;
    this.space.allocate(ENTRY_SIZE + name.length + PARAMETER_SIZE * parameterCount);
    this.called.set(name, definition);
  }

  /** The sources have been taken afresh, so each name that has been called must be looked up in the new ones. */
  findAgain(): void {
    const names = [...this.called.keys()];
    this.called.clear();
    for (const name of names) {
      const definition = this.find(name);
      if (definition) this.called.set(name, definition);
    }
  }

  clear(): void {
    this.called.clear();
  }
}
