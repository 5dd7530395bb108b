import type { Coprocessor } from "../arm/coprocessor.ts";
import { DEVICE_COUNT } from "../arm/devices/interrupt-controller.ts";
import { toAcorn } from "../arm/text/latin1.ts";
import { Frame } from "../vectors/frame.ts";
import { Event, type EventName, VECTOR_COUNT, Vector, type VectorName } from "../vectors/numbers.ts";
import type { Ticker } from "../vectors/tickers.ts";
import type { Claimant } from "../vectors/vectors.ts";
import { badDevice, badTimeInterval, badVector, OsError, unknownSwiName } from "./errors.ts";
import type { GuestMemory } from "./guest-memory.ts";
import type { Kernel } from "./kernel.ts";
import { finished, type ModuleGuard } from "./module-guard.ts";
import { X_BIT } from "./module-list.ts";
import { Swi } from "./numbers/swis.ts";
import type { Argument, Files, Os, RegisterCall, Registers, Release, Variables, VectorClaimant } from "./os.ts";
import { filesOf, variablesOf } from "./os-conveniences.ts";

type Parts = Pick<
  Kernel,
  | "addressSpace"
  | "callbacks"
  | "cpu"
  | "events"
  | "exceptions"
  | "interrupts"
  | "memory"
  | "modules"
  | "processor"
  | "rma"
  | "swis"
  | "tickers"
  | "vectors"
  | "workspace"
>;

/** Text is printed in pieces that fit in the scratch space. */
const PRINT_CHUNK = 0x4000;

export const COPROCESSOR_METHODS = ["operate", "read", "write", "loadLength", "load", "store"] as const;

function registersOf({ r, flags }: Frame): Registers {
  const registers = [r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7], r[8], r[9]] as Registers;
  registers.flags = flags;
  return registers;
}

/** One module's `os`. It keeps account of what the module takes, to give it back when the module goes. */
export class ModuleOs implements Os {
  readonly memory: GuestMemory;
  readonly variables: Variables = variablesOf(this);
  readonly files: Files = filesOf(this, (size, use) => this.kernel.addressSpace.withArea(size, use));
  private readonly releases = new Set<Release>();
  private readonly blocks = new Set<number>();

  constructor(
    private readonly kernel: Parts,
    private readonly guard: ModuleGuard,
  ) {
    this.memory = kernel.memory;
  }

  swi(swi: string | number, ...args: Argument[]): Registers {
    const { modules, swis, workspace } = this.kernel;
    const number = typeof swi === "string" ? modules.swiNumber(swi) : swi;
    if (number === undefined) throw unknownSwiName(String(swi));
    const frame = new Frame();
    try {
      workspace.withArguments(args, frame.r, () => swis.call(number, frame));
    } catch (thrown) {
      if (!(thrown instanceof OsError && number & X_BIT)) throw thrown;
      frame.r[0] = workspace.errorBlock(thrown);
      frame.flags.v = true;
    }
    return registersOf(frame);
  }

  call(address: number, ...args: Argument[]): Registers {
    const { processor, workspace } = this.kernel;
    const frame = new Frame();
    workspace.withArguments(args, frame.r, () => processor.call(processor.routine(address, frame.r[12]), frame));
    if (frame.flags.v) throw workspace.errorAt(frame.r[0]);
    return registersOf(frame);
  }

  print(text: string): void {
    for (const [index, line] of toAcorn(String(text)).split("\n").entries()) {
      if (index > 0) this.swi(Swi.OS_NewLine);
      for (let start = 0; start < line.length; start += PRINT_CHUNK) {
        const chunk = line.slice(start, start + PRINT_CHUNK);
        this.swi(Swi.OS_WriteN, chunk, chunk.length);
      }
    }
  }

  command(line: string): void {
    this.swi(Swi.OS_CLI, line);
  }

  claim(vector: VectorName | number, claimant: VectorClaimant): Release {
    const { vectors } = this.kernel;
    const number = typeof vector === "string" ? Vector[vector] : vector;
    if (!(number >= 0 && number < VECTOR_COUNT)) throw badVector(String(vector));
    const claim: Claimant = {
      owner: this.guard.title,
      call: ({ r, flags }, runRest) => {
        let passed = false;
        const passOn = (): void => {
          passed = true;
          runRest();
        };
        return this.guard.run(() => claimant({ r, flags, passOn })) === "intercept" || passed;
      },
    };
    vectors.claim(number, claim);
    return this.track(() => vectors.release(number, claim));
  }

  onEvent(event: EventName | number, handler: (call: RegisterCall) => void): Release {
    const { events } = this.kernel;
    const number = typeof event === "string" ? Event[event] : event;
    if (number === undefined) throw new TypeError(`There is no event called ${event}`);
    const release = this.claim("EventV", (call) => {
      if (call.r[0] === number) finished(handler(call));
    });
    events.enable(number);
    return this.track(() => {
      events.disable(number);
      release();
    });
  }

  callAfter(centiseconds: number, routine: () => void): Release {
    const release = this.addTicker(centiseconds, undefined, () => {
      release();
      return routine();
    });
    return release;
  }

  callEvery(centiseconds: number, routine: () => void): Release {
    return this.addTicker(centiseconds, centiseconds, routine);
  }

  addCallback(routine: () => void): void {
    this.kernel.callbacks.add({ owner: this.guard.title, run: () => this.guard.run(routine) });
  }

  raiseInterrupt(device: number): void {
    if (!(device >= 0 && device < DEVICE_COUNT)) throw badDevice();
    this.kernel.interrupts.raise(device);
  }

  allocate(size: number): number {
    if (!(size >= 0)) throw new RangeError(`A block cannot have the size ${size}`);
    const address = this.kernel.rma.allocate(size);
    this.blocks.add(address);
    return address;
  }

  free(address: number): void {
    this.kernel.rma.free(address);
    this.blocks.delete(address);
  }

  withBuffer<Result>(size: number, use: (address: number) => Result): Result {
    return this.kernel.workspace.withBuffer(size, use);
  }

  attachCoprocessor(number: number, coprocessor: Coprocessor): Release {
    const { cpu } = this.kernel;
    const guarded = Object.fromEntries(
      COPROCESSOR_METHODS.flatMap((name) => {
        const method: ((...args: never[]) => unknown) | undefined = coprocessor[name]?.bind(coprocessor);
        return method ? [[name, (...args: never[]) => this.askCoprocessor(() => method(...args))]] : [];
      }),
    );
    cpu.attachCoprocessor(number, guarded);
    return this.track(() => cpu.attachCoprocessor(number, undefined));
  }

  releaseAll(): void {
    for (const release of [...this.releases]) release();
    this.kernel.callbacks.removeAll((owner) => owner === this.guard.title);
    for (const address of [...this.blocks]) {
      try {
        this.free(address);
      } catch (error) {
        // The guest may have freed the block, or damaged the heap.
        if (!(error instanceof OsError)) throw error;
      }
    }
  }

  /** What a coprocessor throws must not unwind through the processor: it refuses the instruction, and is raised afterwards. */
  private askCoprocessor(question: () => unknown): unknown {
    try {
      return this.guard.run(question);
    } catch (thrown) {
      if (!(thrown instanceof OsError)) throw thrown;
      this.kernel.exceptions.coprocessorError = thrown;
      return undefined;
    }
  }

  private addTicker(delay: number, period: number | undefined, routine: () => void): Release {
    if (!(delay >= 1)) throw badTimeInterval();
    const { tickers } = this.kernel;
    const ticker: Ticker = { owner: this.guard.title, period, run: () => this.guard.run(routine) };
    tickers.add(ticker, delay);
    return this.track(() => tickers.remove(ticker));
  }

  private track(undo: () => void): Release {
    const release = (): void => {
      if (this.releases.delete(release)) undo();
    };
    this.releases.add(release);
    return release;
  }
}
