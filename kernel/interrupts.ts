import { type Cpu, Exception } from "../arm/cpu.ts";
import { DEVICE_COUNT, InterruptController } from "../arm/devices/interrupt-controller.ts";
import { isUser, Psr } from "../arm/psr.ts";
import { Frame } from "../vectors/frame.ts";
import { Vector } from "../vectors/numbers.ts";
import type { GuestRoutine } from "../vectors/routine.ts";
import type { Vectors } from "../vectors/vectors.ts";
import { returnFromException } from "./modes.ts";
import type { Processor } from "./processor.ts";
import type { Rom } from "./rom.ts";

/** Takes each device's interrupt to its handlers, in IRQ mode. */
export class Interrupts {
  /** For each device, the guest routines that have claimed it. The last is called, after the system's handlers. */
  readonly deviceClaimants: GuestRoutine[][] = Array.from({ length: DEVICE_COUNT }, () => []);
  /** While set, an interrupt runs no instructions on its way to the kernel, unless a program has patched the vector. */
  skipsDetour = false;
  private readonly handlers: (() => void)[][] = Array.from({ length: DEVICE_COUNT }, () => []);
  private readonly controller: InterruptController;
  private nesting = 0;

  constructor(
    private readonly cpu: Cpu,
    private readonly rom: Rom,
    private readonly processor: Processor,
    private readonly vectors: Vectors,
    private readonly returnedToUserMode: () => void,
  ) {
    this.controller = new InterruptController(cpu);
    rom.bind("IrqEntry", () => {
      this.serviceDevices();
      returnFromException(cpu, 4);
      if (isUser(cpu.cpsr)) returnedToUserMode();
    });
  }

  /** True inside an interrupt's handlers, and whatever they call. */
  get servicing(): boolean {
    return this.nesting > 0;
  }

  on(device: number, handler: () => void): void {
    this.handlers[device].push(handler);
  }

  raise(device: number): void {
    this.controller.raise(device);
  }

  /** What it returns puts the claims back. */
  releaseAll(matches: (claimant: GuestRoutine) => boolean): () => void {
    const { deviceClaimants } = this;
    const released = deviceClaimants.map((claimants) => claimants.filter(matches));
    for (const [device, claimants] of deviceClaimants.entries()) {
      deviceClaimants[device] = claimants.filter((claimant) => !matches(claimant));
    }
    return () => {
      for (const [device, claimants] of released.entries()) deviceClaimants[device].push(...claimants);
    };
  }

  /** For when TypeScript is running, and the processor cannot: takes any interrupt that is waiting and not masked. */
  take(): void {
    const { cpu } = this;
    if (!this.waiting) return;
    if (this.rom.isPatched(Exception.Irq)) {
      this.processor.excursion(() => cpu.enterException(Exception.Irq));
      return;
    }
    cpu.cpsr |= Psr.I;
    this.serviceDevices();
    cpu.cpsr &= ~Psr.I;
  }

  /** The same, while the processor is stopped between two instructions, and so may be diverted to a callback. */
  takeBetweenInstructions(): void {
    if (!this.waiting) return;
    this.take();
    if (isUser(this.cpu.cpsr)) this.returnedToUserMode();
  }

  /** Called just before the processor runs, which would take the interrupt itself. */
  forestall(): void {
    if (this.skipsDetour && !this.rom.isPatched(Exception.Irq)) this.takeBetweenInstructions();
  }

  private get waiting(): boolean {
    return this.cpu.irqLine && !(this.cpu.cpsr & Psr.I);
  }

  private serviceDevices(): void {
    const { processor, controller } = this;
    const { interruptContext } = processor;
    processor.interruptContext = true;
    this.nesting++;
    try {
      for (let device = controller.take(); device !== undefined; device = controller.take()) this.service(device);
    } finally {
      this.nesting--;
      processor.interruptContext = interruptContext;
    }
  }

  private service(device: number): void {
    const handlers = this.handlers[device];
    for (const handler of handlers) handler();
    const claimant = this.deviceClaimants[device].at(-1);
    if (claimant) this.processor.call(claimant, new Frame());
    else if (handlers.length === 0) this.vectors.call(Vector.IrqV, Frame.of(device));
  }
}
