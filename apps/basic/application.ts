import { PIPELINE } from "../../arm/assembler/a32/encoder.ts";
import type { ApplicationSpace } from "../../kernel/address-space.ts";
import { OsError } from "../../kernel/errors.ts";
import { ESCAPE_BIT, Handler } from "../../kernel/handlers.ts";
import { Address } from "../../kernel/memory-map.ts";
import { Swi } from "../../kernel/numbers/swis.ts";
import { UpCall } from "../../kernel/numbers/up-calls.ts";
import { bytesOfWords } from "../../kernel/words.ts";
import { announceApplication, widthFor } from "../../swi/programs/application.ts";
import { CALL_TABLE } from "./call-environment.ts";
import { parseRequest, type Request, USAGE } from "./command-line.ts";
import type { BasicHost } from "./host.ts";
import { type Installation, Interpreter } from "./interpreter.ts";
import { TITLE } from "./prompt/help.ts";
import { Label } from "./runtime/execution.ts";
import { decodeProgram } from "./runtime/program-files.ts";
import type { KernelParts } from "./runtime/runtime.ts";
import { Place, STACK_MARGIN } from "./runtime/workspace.ts";

const BRANCH = 0xea000000;
const BRANCH_OFFSET_MASK = 0xffffff;
const ESCAPE_FLAG = 0x80;
const SMALLEST_LIMIT = Place.DefaultPage + 4 * STACK_MARGIN;

function branch(from: number, to: number): number {
  return BRANCH | (((to - from - PIPELINE) >> 2) & BRANCH_OFFSET_MASK);
}

/** BASIC as the system sees it: the host routines by which it is entered, and a BASIC for each application space. */
export class Application implements Installation {
  readonly addresses: Installation["addresses"];
  /** A Wimp task that is killed takes its space with it, and so its BASIC. */
  private readonly running = new WeakMap<ApplicationSpace, Interpreter>();
  private readonly startAddress: number;
  private starting?: { readonly request: Request; readonly contents?: Uint8Array };

  constructor(
    readonly kernel: KernelParts,
    readonly host: BasicHost,
  ) {
    const { rom, ram, environment, processor, cpu } = kernel;
    ram.watchCode({ written() {}, compiled: (words) => this.noteCode(words) });
    this.startAddress = rom.add("BASIC", () => this.begin());
    const fromCall = this.entry("return from CALL", ({ runtime }) => runtime.transfers.backFromCall());
    this.addresses = {
      fromSwi: this.entry("return from SYS", ({ runtime }) => runtime.transfers.backFromSwi()),
      fromCall: this.placeCallTable(fromCall),
      error: this.entry("error handler", (basic) =>
        basic.trap(environment.errorInBuffer(environment.handlers.get(Handler.Error).buffer)),
      ),
      exit: this.entry("exit handler", (basic) => {
        basic.leave();
        return environment.exit();
      }),
      escape: rom.add("BASIC's escape handler", () => {
        const { space } = this.current?.runtime ?? {};
        if (space) space.bytes[Place.EscapeWord] = cpu.r[11] & ESCAPE_BIT ? ESCAPE_FLAG : 0;
        processor.returnToCaller();
      }),
      upCall: rom.add("BASIC's UpCall handler", () => {
        if (cpu.r[0] === UpCall.NewApplication) this.current?.leave();
        processor.returnToCaller();
      }),
    };
  }

  /** *BASIC. The file is read first, so that the caller survives if it cannot be. */
  start(tail: string): never {
    const { kernel } = this;
    const request = parseRequest(tail);
    const { file, range } = request;
    const inMemory = range && kernel.memory.readBytes(range.start, range.end - range.start);
    const contents = file === undefined ? inMemory : kernel.os.files.read(file);
    announceApplication(kernel, `BASIC ${tail}`, this.startAddress);
    this.starting = { request, contents };
    return kernel.environment.start(this.startAddress, widthFor(kernel, undefined));
  }

  private get current(): Interpreter | undefined {
    return this.running.get(this.kernel.addressSpace.application);
  }

  private noteCode(physicalAddresses: ReadonlySet<number>): void {
    const space = this.current?.runtime.space;
    if (space) for (const physical of physicalAddresses) space.noteCode(physical);
  }

  private begin(): void {
    const { kernel, starting } = this;
    const space = kernel.addressSpace.application;
    const limit = kernel.os.swi(Swi.OS_GetEnv)[1];
    this.starting = undefined;
    if (!starting) this.notRunning();
    if (Math.min(limit, Address.Application + space.size) < SMALLEST_LIMIT) {
      throw new OsError(0, "No room", { detail: "BASIC needs at least 8K of application space." });
    }
    const { action, file } = starting.request;
    const basic = new Interpreter(this, limit, action === "quit", () => this.running.delete(space));
    const { printer, program, space: memory } = basic.runtime;
    this.running.set(space, basic);
    basic.handlers.install();
    basic.runtime.traps.report = TITLE;
    kernel.cpu.r[15] = this.addresses.fromSwi;
    basic.enter(() => {
      if (action !== "quit" && action !== "chain") {
        printer.lines(`${TITLE}\n\nStarting with ${memory.himem - memory.lomem} bytes free\n`);
      }
      if (action === "help") printer.lines(USAGE);
      const loaded = starting.contents && decodeProgram(starting.contents, file ?? "memory");
      if (loaded) program.load(loaded);
      return action === "quit" || action === "chain" ? basic.code.run() : Label.Finish;
    });
  }

  /** A host routine that runs the present BASIC, from the label that `first` gives. */
  private entry(name: string, first: (basic: Interpreter) => number): number {
    return this.kernel.rom.add(`BASIC's ${name}`, () => {
      const basic = this.current ?? this.notRunning();
      basic.enter(() => first(basic));
    });
  }

  private notRunning(): never {
    const { environment } = this.kernel;
    environment.resetHandlers();
    return environment.raise(new OsError(0, "BASIC is not running"));
  }

  private placeCallTable(returnAddress: number): number {
    const routines = CALL_TABLE.map((entry) =>
      typeof entry === "number" ? entry : { target: this.entry(entry, (basic) => basic.callEnvironment.call(entry)) },
    );
    const entries = [{ target: returnAddress }, ...routines];
    return this.kernel.rom.place(4 * entries.length, (start) =>
      bytesOfWords(
        entries.map((entry, index) => (typeof entry === "number" ? entry : branch(start + 4 * index, entry.target))),
      ),
    );
  }
}
