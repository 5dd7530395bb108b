import type { Cpu } from "../arm/cpu.ts";
import type { Clock } from "../arm/devices/clock.ts";
import { Device } from "../arm/devices/interrupt-controller.ts";
import { PeriodicTimer } from "../arm/devices/periodic-timer.ts";
import { Psr } from "../arm/psr.ts";
import type { Callbacks } from "../vectors/callbacks.ts";
import type { Environment } from "./environment.ts";
import { Handler } from "./handlers.ts";
import type { HostLink } from "./host-link.ts";
import type { Interrupts } from "./interrupts.ts";
import { PageZero } from "./memory-map.ts";
import { Pacer } from "./pacer.ts";
import type { Processor } from "./processor.ts";

export interface SchedulerParts {
  readonly cpu: Cpu;
  readonly pageZero: Uint32Array;
  readonly clock: Clock;
  readonly link: HostLink;
  readonly processor: Processor;
  readonly interrupts: Interrupts;
  readonly callbacks: Callbacks;
  readonly environment: Environment;
}

const CENTISECOND = 10;
export const VSYNC_MILLISECONDS = 20;
/** Instructions between looks at the clock and the host. A virtual centisecond is shorter than a real one. */
const SLICES = { real: 400_000, virtual: 100_000 };
/** What a SWI or a host routine counts as, in instructions. */
const HOST_CALL_COST = 100;
const FLUSH_PERIOD = 16;
/** After a long pause, such as the host's sleep, the clock catches up but only this many ticks are delivered. */
const MAX_LATE_TICKS = 100;
/** While nothing needs its ticks on time, a waiting machine sleeps this long and takes them in a batch. */
const LONGEST_DOZE = 500;
/** A shorter wait may be for a tick or a vsync. */
const SHORTEST_DOZE = 50;

/** Shares the thread between the running code, the passing of time and the host; and sleeps when there is nothing to do. */
export class Scheduler {
  private readonly timer: PeriodicTimer;
  private readonly vsync: PeriodicTimer;
  private readonly tickListeners: (() => void)[] = [];
  private readonly flushListeners: (() => void)[] = [];
  private readonly vsyncListeners: ((count: number) => void)[] = [];
  private readonly reasonsToStayAwake: (() => boolean)[] = [];
  private readonly slice: number;
  private readonly pacer = new Pacer();
  private hostWork = 0;
  private workAtLastPoll = 0;
  private lastFlush = 0;
  private inCallback = false;

  constructor(private readonly parts: SchedulerParts) {
    const { interrupts } = parts;
    this.slice = parts.clock.virtual ? SLICES.virtual : SLICES.real;
    this.timer = new PeriodicTimer(CENTISECOND, () => interrupts.raise(Device.Timer));
    this.vsync = new PeriodicTimer(VSYNC_MILLISECONDS, () => interrupts.raise(Device.Vsync));
    interrupts.on(Device.Timer, () => this.deliverTicks());
    interrupts.on(Device.Vsync, () => {
      const count = this.vsync.takeElapsed();
      for (const listener of this.vsyncListeners) listener(count);
    });
  }

  /** Centiseconds since the machine started, as OS_ReadMonotonicTime gives them. */
  get time(): number {
    return this.parts.pageZero[PageZero.MonotonicTime / 4];
  }

  /** Called from the timer interrupt once for each centisecond. */
  onTick(listener: () => void): void {
    this.tickListeners.push(listener);
  }

  /** Called from the vsync interrupt, with the number of vsyncs since the last. */
  onVsync(listener: (count: number) => void): void {
    this.vsyncListeners.push(listener);
  }

  /** While this holds, a waiting machine wakes for every tick. */
  keepAwakeWhile(condition: () => boolean): void {
    this.reasonsToStayAwake.push(condition);
  }

  /** Called when buffered output should go to the host: before sleeping or stopping, and about 60 times a real second. */
  onFlush(listener: () => void): void {
    this.flushListeners.push(listener);
  }

  flush(): void {
    this.lastFlush = Date.now();
    for (const listener of this.flushListeners) listener();
  }

  /** The instructions that the processor may run before the next poll. */
  budget(): number {
    this.hostWork += HOST_CALL_COST;
    if (this.workSincePoll >= this.slice) this.look();
    else if (this.pacer.isDue()) this.catchUp();
    this.parts.interrupts.forestall();
    return Math.max(this.slice - this.workSincePoll, 1);
  }

  /**
   * For long work in TypeScript, which must call this every millisecond or so: lets time pass and interrupts
   * happen. `work` is roughly how many ARM instructions the work since the last call would have taken.
   */
  poll(work = 0): void {
    this.hostWork += work;
    this.look();
    this.parts.interrupts.take();
  }

  /** The same, for an application written in TypeScript, which is in user mode and so also gets callbacks. */
  pollInUserMode(work: number): void {
    this.poll(work);
    const { cpu, environment, processor } = this.parts;
    if (cpu.cpsr & Psr.I) return;
    this.runCallbacks();
    if (environment.callBackWanted) processor.excursion(() => this.returnedToUserMode());
  }

  /** Called before each SWI of an application written in TypeScript, which cannot tell how long one takes. */
  keepPace(): void {
    if (!this.pacer.isDue()) return;
    this.catchUp();
    if (!this.parts.clock.virtual) this.parts.interrupts.take();
  }

  /** The processor is about to carry on in user mode, with interrupts on. */
  returnedToUserMode(): void {
    const { callbacks, environment } = this.parts;
    if (callbacks.count > 0) this.runCallbacks();
    if (!environment.callBackWanted) return;
    environment.callBackWanted = false;
    environment.divertTo(Handler.CallBack);
  }

  /**
   * Sleeps, taking interrupts and callbacks, until `done` or for so many centiseconds. Returns whether it was done.
   * A wait with a limit takes no real time under a virtual clock.
   */
  wait(done: () => boolean, centiseconds?: number): boolean {
    const { clock, link } = this.parts;
    this.look();
    const deadline = centiseconds === undefined ? Infinity : this.timer.nextDue + (centiseconds - 1) * CENTISECOND;
    return this.withInterrupts(() => {
      for (;;) {
        const now = clock.now();
        this.poll();
        this.runCallbacks();
        if (done()) return true;
        if (now >= deadline) return false;
        if (deadline === Infinity) link.port.idle();
        this.sleep(deadline);
      }
    });
  }

  /** Sleeps in real time, taking interrupts but no callbacks, until the host or another thread has done something. */
  waitForHost(done: () => boolean): void {
    this.withInterrupts(() => {
      for (this.poll(); !done(); this.poll()) this.sleep();
    });
  }

  /** Reads the clock and the host's messages, which may raise interrupts. */
  look(): void {
    const { clock } = this.parts;
    const work = this.workSincePoll;
    this.workAtLastPoll += work;
    clock.spend(work);
    const now = clock.now();
    this.timer.advanceTo(now);
    this.vsync.advanceTo(now);
    this.attendToHost();
  }

  /** After slow calls. Virtual time is left alone, as it must not depend on the host's speed. */
  private catchUp(): void {
    if (this.parts.clock.virtual) this.attendToHost();
    else this.look();
  }

  private attendToHost(): void {
    if (Math.abs(Date.now() - this.lastFlush) >= FLUSH_PERIOD) this.flush();
    this.parts.link.deliver();
  }

  private get workSincePoll(): number {
    return this.parts.processor.instructions + this.hostWork - this.workAtLastPoll;
  }

  /** Sleeps until the next tick, or dozes towards a deadline. A virtual clock skips the time if the deadline is finite. */
  private sleep(deadline?: number): void {
    const { clock, link } = this.parts;
    const now = clock.now();
    const left = deadline === undefined ? 0 : deadline - now;
    const mayDoze = !clock.virtual && left > SHORTEST_DOZE && !this.reasonsToStayAwake.some((applies) => applies());
    const milliseconds = mayDoze ? Math.min(left, LONGEST_DOZE) : Math.max(this.timer.nextDue - now, 0);
    if (!(clock.virtual && Number.isFinite(deadline))) {
      this.flush();
      link.port.sleep(milliseconds);
    }
    clock.skip(milliseconds);
  }

  private withInterrupts<Result>(action: () => Result): Result {
    const { cpu, interrupts } = this.parts;
    if (interrupts.servicing || !(cpu.cpsr & Psr.I)) return action();
    cpu.cpsr &= ~Psr.I;
    const result = action();
    cpu.cpsr |= Psr.I;
    return result;
  }

  private runCallbacks(): void {
    const { callbacks, interrupts } = this.parts;
    if (this.inCallback || interrupts.servicing) return;
    this.inCallback = true;
    try {
      // One that adds itself again waits for the next occasion.
      for (let left = callbacks.count; left > 0 && callbacks.runNext(); ) left--;
    } finally {
      this.inCallback = false;
    }
  }

  private deliverTicks(): void {
    const { pageZero } = this.parts;
    const ticks = this.timer.takeElapsed();
    const delivered = Math.min(ticks, MAX_LATE_TICKS);
    pageZero[PageZero.MonotonicTime / 4] += ticks - delivered;
    for (let tick = 0; tick < delivered; tick++) {
      pageZero[PageZero.MonotonicTime / 4]++;
      for (const listener of this.tickListeners) listener();
    }
  }
}
