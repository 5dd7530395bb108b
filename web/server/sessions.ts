import type { WebSocket } from "ws";
import type { MachineOptions } from "../../host/machine-options.ts";
import type { ResizeMessage } from "../../swi/vdu/messages.ts";
import { LIMITS } from "../limits.ts";
import type { ClaimedDisc, Discs } from "./discs.ts";
import { Refusal, Status } from "./refusal.ts";
import { Session } from "./session.ts";

export interface SessionOptions {
  machine: MachineOptions;
  maxMachines: number;
  /** How long a machine outlives its page. */
  keepSeconds: number;
  log(text: string): void;
}

/** On a full server, a machine that has been without its page for this long makes way for a new visitor's. */
const MAKES_WAY_MILLISECONDS = 60_000;

/** A session, with whose it is. */
interface Place {
  readonly visitor: string;
  readonly tab: string;
  readonly session: Session;
  readonly disc: ClaimedDisc;
}

/** The server's machines: one for each tab of each visitor. */
export class Sessions {
  private places: Place[] = [];
  private readonly stopping = new Set<Promise<void>>();
  private closed = false;

  constructor(
    private readonly options: SessionOptions,
    private readonly discs: Discs,
    /** Whether the server has many visitors, none of whom may take all of it. */
    private readonly shared: boolean,
  ) {}

  get counts(): { machines: number; connected: number } {
    return { machines: this.places.length, connected: this.places.filter(({ session }) => session.hasPage).length };
  }

  /** Joins a page to the machine that its tab had before, or else to a new one. */
  connect(socket: WebSocket, visitor: string, tab: string, size: ResizeMessage): void {
    if (this.closed) throw new Refusal(Status.Unavailable, "The server is stopping.");
    const known = this.places.find((place) => place.visitor === visitor && place.tab === tab);
    (known ?? this.create(visitor, tab, size)).session.attach(socket, size);
  }

  /** Resolves when every machine has closed its files. */
  async close(): Promise<void> {
    this.closed = true;
    for (const place of this.places) this.remove(place);
    await Promise.all(this.stopping);
  }

  private create(visitor: string, tab: string, size: ResizeMessage): Place {
    const { machine, keepSeconds, log } = this.options;
    const displaced = this.placeToTake(visitor);
    const disc = this.discs.claim(visitor);
    // Only now, so that no machine makes way for a visitor who is then refused a disc.
    if (displaced) this.remove(displaced);
    const session = new Session({ ...machine, ...disc.mount }, size, {
      keepSeconds,
      expired: () => this.remove(place),
      trust: (files) => this.discs.trust(files),
      log,
    });
    const place: Place = { visitor, tab, session, disc };
    this.places.push(place);
    return place;
  }

  /** The abandoned machine that must make way for a visitor's new one, if any must. Refuses if none can. */
  private placeToTake(visitor: string): Place | undefined {
    const { maxMachines } = this.options;
    const own = this.places.filter((place) => place.visitor === visitor);
    const hasEnough = own.length >= LIMITS.machinesPerVisitor;
    const isFull = this.places.length >= maxMachines;
    const ownSpare = longestAbandoned(own);
    if (ownSpare && (hasEnough || isFull)) return ownSpare;
    if (hasEnough && this.shared) {
      throw new Refusal(
        Status.TooManyRequests,
        `You have ${own.length} machines open already. Close one of their tabs.`,
      );
    }
    if (!isFull) return undefined;
    const spare = longestAbandoned(this.places);
    if (spare && spare.session.millisecondsWithoutPage >= MAKES_WAY_MILLISECONDS) return spare;
    throw new Refusal(Status.Unavailable, `The server is full: it runs at most ${maxMachines} machines.`);
  }

  private remove(place: Place): void {
    this.places = this.places.filter((other) => other !== place);
    const stopped = place.session.stop().then(() => {
      place.disc.release();
      this.stopping.delete(stopped);
    });
    this.stopping.add(stopped);
  }
}

function longestAbandoned(places: readonly Place[]): Place | undefined {
  return places
    .filter(({ session }) => !session.hasPage)
    .sort((a, b) => b.session.millisecondsWithoutPage - a.session.millisecondsWithoutPage)[0];
}
