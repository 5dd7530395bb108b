import type { Exit } from "./graph.ts";
import type { Window } from "./windows.ts";

/** V8's time to optimise a function grows faster than the function does. */
export const LARGEST_REGION = 1200;

/** What is known of one compiled function: where it came from, what it assumes, and how it has fared. */
export class Region {
  /** Its place in the dispatcher's table of functions. */
  slot = 0;
  /** The number of instructions, counting each inlined copy. */
  size = 0;
  /** The physical address of each word that it was made from. */
  readonly words = new Set<number>();
  /** The physical address of each sub-page that it was made from, by virtual address. */
  readonly subPages = new Map<number, number>();
  /** The windows that it loads from, and those that it stores to without looking for compiled code. */
  readonly loadWindows: Window[] = [];
  readonly storeWindows: Window[] = [];
  usesWindows = true;
  /** The heads of the loops around its root, which it must not take in. */
  barriers: ReadonlySet<number> = new Set();
  readonly exits: Exit[] = [];
  /** The label of each address at which it is entered. */
  readonly entries = new Map<number, number>();
  /** The MMU's generation when its assumptions were last checked, and whether they held. */
  checkedAt = -1;
  valid = true;
  /** The time lost at its exits, in passes through the dispatcher: in all, at failed windows, and at each jump. */
  waste = 0;
  windowWaste = 0;
  readonly leaks = new Map<Exit, Leak>();

  constructor(
    public root: number,
    readonly variant: number,
    readonly user: boolean,
    /** The jumps and calls that have proved hot enough to bring where they go into the region. */
    readonly links: ReadonlySet<number>,
    /** How many times its root has been compiled before. */
    readonly revision: number,
  ) {}
}

/** The time lost at one jump out of a region, and where the jump went. */
interface Leak {
  waste: number;
  readonly targets: Set<number>;
}
