import { badParameters } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { CENTISECONDS_FROM_1900_TO_1970 } from "../../kernel/numbers/epoch.ts";
import { Event } from "../../vectors/numbers.ts";
import { addUpOrdinals, FIVE_BYTE_LIMIT, fromOrdinals, toOrdinals } from "../conversions/calendar.ts";
import { CLOCK_FORMAT, formatTime } from "../conversions/date-format.ts";
import { readTime, writeTime } from "../conversions/five-byte-time.ts";
import { parseTimeString, TimeForm } from "../conversions/time-strings.ts";
import { byFirstByte } from "./os-byte.ts";
import type { StatusVariables } from "./status-variables.ts";

/** The timer switch shows which of two copies of the clock is current: 5, then 10, then 5. */
const TIMER_SWITCH_FLIP = 15;
/** More than the time from one vsync to the next. */
const VSYNC_LIMIT = 3;
/** Two-digit years from here up are in the 1900s. */
const CENTURY_PIVOT = 66;
const BCD_SIZE = 7;

/** A five-byte count of centiseconds. */
class Counter {
  private offset = 0;

  constructor(private readonly elapsed: () => number) {}

  get value(): number {
    return (((this.elapsed() + this.offset) % FIVE_BYTE_LIMIT) + FIVE_BYTE_LIMIT) % FIVE_BYTE_LIMIT;
  }

  set value(value: number) {
    this.offset = value - this.elapsed();
  }
}

const toBcd = (value: number): number => Number.parseInt(String(value % 100), 16);
const fromBcd = (byte: number): number => (byte >> 4) * 10 + (byte & 0xf);

/** The weekday in the block is passed over, as the date settles it. */
function timeFromBcd(block: Uint8Array): number {
  const [shortYear, month, day, , hour, minute, second] = [...block].map(fromBcd);
  const year = shortYear + (shortYear < CENTURY_PIVOT ? 2000 : 1900);
  const time = addUpOrdinals({ year, month, day, hour, minute, second, centisecond: 0 });
  if (time === undefined) throw badParameters();
  return time;
}

/** The system clock (BASIC's TIME), the interval timer, the real-time clock and the wait for vsync. */
export function clockModule(
  kernel: Pick<Kernel, "scheduler" | "events" | "clock" | "memory">,
  variables: StatusVariables,
): ModuleDefinition<undefined> {
  const { scheduler, events, clock, memory } = kernel;
  const systemClock = new Counter(() => scheduler.time);
  const intervalTimer = new Counter(() => scheduler.time);
  const realTime = new Counter(() => CENTISECONDS_FROM_1900_TO_1970 + Math.floor((clock.epoch + clock.now()) / 10));
  let lastInterval = 0;
  let vsyncs = 0;

  scheduler.onTick(() => {
    variables.set(ByteVariable.TimerSwitch, variables.get(ByteVariable.TimerSwitch) ^ TIMER_SWITCH_FLIP);
    const crossedZero = intervalTimer.value < lastInterval;
    lastInterval = intervalTimer.value;
    if (crossedZero) events.generate(Event.IntervalTimer);
  });
  scheduler.onVsync((count) => {
    vsyncs++;
    variables.set(ByteVariable.VsyncCounter, variables.get(ByteVariable.VsyncCounter) - count);
    events.generate(Event.Vsync);
  });

  function setFromText(block: number, form: TimeForm): void {
    const fields = parseTimeString(form, memory.readText(block + 1, memory.readByte(block)));
    const time = fields && fromOrdinals({ ...toOrdinals(realTime.value), ...fields });
    if (time === undefined) throw badParameters();
    realTime.value = time;
  }

  function writeAsText(block: number, time: number): void {
    memory.writeText(block, `${formatTime(time, CLOCK_FORMAT)}\r`);
  }

  /** By the first byte of OS_Word 14's block: as text, as BCD, BCD turned to text, or as five bytes. */
  const readers: Readonly<Record<number, (block: number) => void>> = {
    0: (block) => writeAsText(block, realTime.value),
    1(block) {
      const { year, month, day, weekday, hour, minute, second } = toOrdinals(realTime.value);
      memory.writeBytes(block, [year, month, day, weekday, hour, minute, second].map(toBcd));
    },
    2: (block) => writeAsText(block, timeFromBcd(memory.readBytes(block + 1, BCD_SIZE))),
    3: (block) => writeTime(memory, block, realTime.value),
  };

  /** The first byte of OS_Word 15's block is the length of what follows. */
  const writers: Readonly<Record<number, (block: number) => void>> = {
    5(block) {
      realTime.value = readTime(memory, block + 1);
    },
    8: (block) => setFromText(block, TimeForm.Time),
    15: (block) => setFromText(block, TimeForm.Date),
    24: (block) => setFromText(block, TimeForm.DateAndTime),
  };

  return defineModule({
    title: "Clocks",
    swiPrefix: "OS",
    help: "Keeps the system clock, the interval timer and the real-time clock.",
    swis: {
      ResyncTime: {
        number: 0x6c,
        summary: "Sets the real-time clock from its hardware. There is nothing to do: they are one clock",
        in: { reason: "uint" },
        run({ r }) {
          if (r[0] !== 0) throw badParameters();
        },
      },
    },
    bytes: {
      19: {
        summary: "Wait for vsync",
        run() {
          scheduler.poll();
          const before = vsyncs;
          scheduler.wait(() => vsyncs !== before, VSYNC_LIMIT);
        },
      },
    },
    words: {
      1: { summary: "Read the system clock", run: ({ r }) => writeTime(memory, r[1], systemClock.value) },
      2: {
        summary: "Write the system clock",
        run({ r }) {
          systemClock.value = readTime(memory, r[1]);
        },
      },
      3: { summary: "Read the interval timer", run: ({ r }) => writeTime(memory, r[1], intervalTimer.value) },
      4: {
        summary: "Write the interval timer",
        run({ r }) {
          lastInterval = readTime(memory, r[1]);
          intervalTimer.value = lastInterval;
        },
      },
      14: byFirstByte("Read the real-time clock", readers),
      15: byFirstByte("Write the real-time clock", writers),
    },
  });
}
