import { Exception } from "../../../arm/cpu.ts";
import { ExitStatus, MachineStop } from "../../../kernel/control-transfer.ts";
import { OsError } from "../../../kernel/errors.ts";
import { type Access, LARGEST_WATCH, type Watchpoint } from "../control/breakpoints.ts";
import { Freezer } from "../control/freeze.ts";
import type { Session } from "../control/session.ts";
import type { FrontEnd } from "../control/stops.ts";
import { peekBytes } from "../peek.ts";
import type { Target } from "../processor/target.ts";
import type { Toolkit } from "../toolkit.ts";
import { type GdbReply, type GdbRequest, PACKET_SIZE } from "./messages.ts";
import { FAILED, MOST_BYTES, number, OK, type PacketTable, packet, partOf, UNSUPPORTED } from "./packets.ts";
import { programFilePackets } from "./program-file.ts";
import { type GdbRegister, gdbRegisters, targetDescription } from "./target-description.ts";

const enum Signal {
  Interrupt = "T02",
  IllegalInstruction = "T04",
  Trap = "T05",
  SegmentationFault = "T0b",
}

/** The host's server deals with QStartNoAckMode. */
const FEATURES = [
  "QStartNoAckMode",
  "qXfer:features:read",
  "qXfer:exec-file:read",
  "swbreak",
  "vContSupported",
  "ReverseStep",
  "ReverseContinue",
];
const LAST_ADDRESS = 0xffffffff;
/** By the type in a Z packet. */
const WATCH_TYPES: Readonly<Record<string, Access>> = { 2: "write", 3: "read", 4: "access" };
const WATCH_REASONS: Readonly<Record<Access, string>> = { write: "watch", read: "rwatch", access: "awatch" };
/** A GDB that is waiting for a running program sends no more than its first packet, a few times over. */
const MOST_WAITING_PACKETS = 16;

/** Registers travel with their low byte first. */
const swapBytes = (hex: string): string => Buffer.from(hex, "hex").reverse().toString("hex");

const registerHex = (register: GdbRegister): string =>
  swapBytes(
    register
      .get()
      .toString(16)
      .padStart(register.bits / 4, "0"),
  );

function writeRegisters(registers: readonly GdbRegister[], hex: string): string {
  if (hex.length !== registers.reduce((digits, { bits }) => digits + bits / 4, 0)) return FAILED;
  let offset = 0;
  for (const register of registers) {
    register.set(BigInt(`0x${swapBytes(hex.slice(offset, offset + register.bits / 4))}`));
    offset += register.bits / 4;
  }
  return OK;
}

/** Answers GDB's remote serial protocol, in all-stop mode. The host deals with the socket and the framing. */
export class GdbStub implements FrontEnd {
  private readonly freezer: Freezer;
  /** Those that came while the program was running. */
  private readonly packets: string[] = [];
  private readonly handlers: PacketTable;
  private awaitsStop = false;
  /** An interrupt came while the program was stopped. The protocol keeps it for when the program is next resumed. */
  private interruptQueued = false;
  private knowsSwbreak = false;
  /** It stays so if GDB has to be answered first, as it may while a long source is being assembled. */
  private awaitsEntry = true;
  /** The execution state that GDB was told of. It cannot follow a change. */
  private described: Target | undefined;

  constructor(
    private readonly toolkit: Toolkit,
    private readonly session: Session,
  ) {
    this.freezer = new Freezer(toolkit.kernel);
    this.handlers = this.packetTable();
  }

  start(): void {
    this.session.stopAtNext("entry", this);
    this.toolkit.kernel.link.on<GdbRequest>("gdb", (request) => this.receive(request));
  }

  private receive(request: GdbRequest): void {
    if (request.event === "packet") {
      if (this.packets.length < MOST_WAITING_PACKETS) this.packets.push(request.data);
    } else if (request.event === "disconnected") this.detach();
    else if (!this.session.reason) this.session.pause(this);
    else if (request.event === "interrupt") this.interruptQueued = true;
    this.answer();
  }

  attend(resumed: () => boolean): void {
    const { reason } = this.session;
    if (reason?.kind !== "pause") this.awaitsEntry = false;
    // On ARM, GDB expects a watchpoint to stop short of the access, and steps over it itself.
    if (reason?.kind === "watchpoint" && reason.by !== undefined) this.session.stepBack(1);
    if (this.awaitsStop) this.reply(this.stopReply(reason));
    this.awaitsStop = false;
    this.answer();
    this.freezer.until(resumed);
  }

  private get registers(): GdbRegister[] {
    return gdbRegisters(this.described ?? this.toolkit.processors.target);
  }

  private answer(): void {
    while (this.session.reason && this.packets.length > 0) {
      const reply = this.replyTo(this.packets.shift() ?? "");
      if (reply !== undefined) this.reply(reply);
    }
  }

  private replyTo(data: string): string | undefined {
    for (const [pattern, handler] of this.handlers) {
      const fields = pattern.exec(data)?.slice(1);
      try {
        if (fields) return handler(...fields);
      } catch (error) {
        if (error instanceof OsError) return FAILED;
        throw error;
      }
    }
    return UNSUPPORTED;
  }

  // biome-ignore format: a row for each packet
  private packetTable(): PacketTable {
    return [
      [packet("\\?"), () => this.stopReply()],
      [packet("qSupported:?(.*)"), (features) => this.agree(features.split(";"))],
      [packet("qXfer:features:read:target\\.xml:%,%"), (offset, length) => partOf(this.describe(), offset, length)],
      [packet("qAttached.*"), () => "0"],
      [packet("[HT].+|qSymbol:.*"), () => OK],
      [packet("g"), () => this.registers.map(registerHex).join("")],
      [packet("G%"), (hex) => writeRegisters(this.registers, hex)],
      [packet("p%"), (index) => this.register(index).map(registerHex)[0] ?? FAILED],
      [packet("P%=%"), (index, hex) => writeRegisters(this.register(index), hex)],
      [packet("m%,%"), (at, size) => this.readMemory(number(at), number(size))],
      [packet("M%,%:%?"), (at, size, hex = "") => this.writeMemory(number(at), number(size), hex)],
      [packet("([zZ])[01],%,%"), (letter, at) => this.breakpoint(letter === "Z", number(at))],
      [packet("([zZ])([234]),%,%"), (letter, type, at, size) =>
        this.watchpoint(letter === "Z", { access: WATCH_TYPES[type], address: number(at), size: number(size) })],
      [packet("vCont\\?"), () => "vCont;c;C;s;S"],
      // There is one thread, so the first action is for it. A signal is not passed on: a fault raises its own error.
      [packet("vCont;([cCsS]).*"), (how) => this.resume(how)],
      [packet("([cs])%?"), (how, at) => this.resume(how, at)],
      [packet("([CS])%(?:;%)?"), (how, _, at) => this.resume(how, at)],
      [packet("b([sc])"), (how) => this.reverse(how === "s" ? 1 : Infinity)],
      [packet("D(?:;%)?"), () => this.detach()],
      [packet("k"), () => this.kill()],
      [packet("vKill;%"), () => this.kill(OK)],
      ...programFilePackets(this.toolkit),
      // One that is known but malformed must not be answered as unknown, or GDB would never send it again.
      [packet("[GmMpP].*|[zZ][0-4].*"), () => FAILED],
    ];
  }

  private agree(features: readonly string[]): string {
    this.knowsSwbreak = features.includes("swbreak+");
    return [`PacketSize=${PACKET_SIZE.toString(16)}`, ...FEATURES.map((feature) => `${feature}+`)].join(";");
  }

  private stopReply(reason = this.session.reason): string {
    switch (reason?.kind) {
      case "breakpoint":
        return Signal.Trap + (this.knowsSwbreak ? "swbreak:;" : "");
      case "watchpoint":
        return `${Signal.Trap}${WATCH_REASONS[reason.point.access]}:${reason.point.address.toString(16)};`;
      case "oldest":
        return `${Signal.Trap}replaylog:begin;`;
      case "pause":
        return Signal.Interrupt;
      case "fault":
        return reason.exception === Exception.Undefined ? Signal.IllegalInstruction : Signal.SegmentationFault;
      default:
        return Signal.Trap;
    }
  }

  private describe(): string {
    this.described = this.toolkit.processors.target;
    return targetDescription(this.described);
  }

  private register(index: string): GdbRegister[] {
    return this.registers.slice(number(index), number(index) + 1);
  }

  private readMemory(address: number, length: number): string {
    if (address > LAST_ADDRESS) return FAILED;
    const bytes = peekBytes(this.toolkit.kernel.memory, address, Math.min(length, MOST_BYTES));
    return bytes.length === 0 ? FAILED : Buffer.from(bytes).toString("hex");
  }

  private writeMemory(address: number, length: number, hex: string): string {
    if (address > LAST_ADDRESS || hex.length !== 2 * length) return FAILED;
    this.toolkit.kernel.memory.writeBytes(address, Buffer.from(hex, "hex"));
    return OK;
  }

  private breakpoint(wanted: boolean, address: number): string {
    const { breakpoints } = this.session;
    if (wanted) breakpoints.add(() => address, this);
    else breakpoints.remove((point) => point.address === address && point.owner === this);
    return OK;
  }

  private watchpoint(
    wanted: boolean,
    { access, address, size }: Pick<Watchpoint, "access" | "address" | "size">,
  ): string {
    const { breakpoints } = this.session;
    if (size > LARGEST_WATCH || address > LAST_ADDRESS) return FAILED;
    breakpoints.unwatch(
      (point) => point.address === address && point.size === size && point.access === access && point.owner === this,
    );
    if (wanted) breakpoints.watch({ address, size, access, owner: this });
    return OK;
  }

  private resume(how: string, address?: string): string | undefined {
    if (address) this.toolkit.processors.target.general.at(-1)?.set(BigInt(`0x${address}`));
    if (this.interruptQueued) {
      this.interruptQueued = false;
      return Signal.Interrupt;
    }
    this.awaitsStop = true;
    this.session.resume(how.toLowerCase() === "c" ? "continue" : "instruction", this);
    if (this.awaitsEntry) this.session.stopAtNext("entry", this);
    return undefined;
  }

  private reverse(count: number): string {
    this.session.stepBack(count);
    return this.stopReply();
  }

  private detach(): string {
    const { session } = this;
    this.awaitsStop = this.awaitsEntry = this.interruptQueued = this.knowsSwbreak = false;
    this.described = undefined;
    this.packets.length = 0;
    session.breakpoints.removeAllOf(this);
    session.resume("continue", this);
    session.cancel(this);
    return OK;
  }

  private kill(answer?: string): never {
    if (answer) this.reply(answer);
    throw new MachineStop(ExitStatus.Interrupted);
  }

  private reply(data: string): void {
    this.toolkit.kernel.link.send<GdbReply>({ type: "gdb-reply", data });
  }
}
