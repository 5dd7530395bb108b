import { Layout, Page } from "./layout.ts";
import { reserveMemory } from "./reserve-memory.ts";

/** A holder of compiled code. Addresses are physical. */
export interface CodeWatcher {
  /** A range that may hold compiled code has been written to. */
  written(physical: number, length: number): void;
  /** These words are about to be compiled, perhaps for another core. */
  compiled(words: ReadonlySet<number>): void;
}

/** Guest RAM, inside the WebAssembly.Memory that also holds the TLB and the registers. It is never grown. */
export class PhysicalMemory {
  /** RAM, indexed by physical address. */
  readonly bytes: Uint8Array;
  readonly words: Uint32Array;
  readonly view: DataView;
  /** The whole WebAssembly.Memory, indexed by host address. */
  readonly hostBytes: Uint8Array;
  readonly hostWords: Int32Array;
  /** For each page, how many of its words are compiled, counting each copy. */
  private readonly codeCounts: Uint32Array;
  private readonly watchers: CodeWatcher[] = [];

  constructor(
    readonly size: number,
    readonly memory = reserveMemory(size),
  ) {
    const { buffer } = this.memory;
    this.bytes = new Uint8Array(buffer, Layout.Ram, size);
    this.words = new Uint32Array(buffer, Layout.Ram, size / 4);
    this.view = new DataView(buffer, Layout.Ram, size);
    this.hostBytes = new Uint8Array(buffer);
    this.hostWords = new Int32Array(buffer);
    this.codeCounts = new Uint32Array(size >>> Page.Shift);
  }

  /** Says that something other than compiled code has written here, so that stale compiled code is dropped. */
  noteWrite(physical: number, length: number): void {
    if (this.mayHoldCode(physical, length)) for (const watcher of this.watchers) watcher.written(physical, length);
  }

  /** Whether any page in a range has compiled code. */
  mayHoldCode(physical: number, length: number): boolean {
    const lastPage = Math.min((physical + length - 1) >> Page.Shift, this.codeCounts.length - 1);
    for (let page = Math.max(physical >> Page.Shift, 0); page <= lastPage; page++) {
      if (this.codeCounts[page] > 0) return true;
    }
    return false;
  }

  noteCompiled(words: ReadonlySet<number>): void {
    for (const watcher of this.watchers) watcher.compiled(words);
  }

  watchCode(watcher: CodeWatcher): void {
    this.watchers.push(watcher);
  }

  /** Counts a compiled word in (1) or out (-1) of the page that holds `physical`. */
  countCode(physical: number, change: 1 | -1): void {
    this.codeCounts[physical >>> Page.Shift] += change;
  }
}
