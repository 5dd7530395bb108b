import { badParameters } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { CENTISECONDS_FROM_1900_TO_1970 } from "../../kernel/numbers/epoch.ts";
import { Event } from "../../vectors/numbers.ts";
import { FIVE_BYTE_LIMIT, fromOrdinals, MONTH_NAMES, toOrdinals, WEEKDAY_NAMES } from "../conversions/calendar.ts";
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
const twoDigits = (value: number): string => String(value).padStart(2, "0");
const abbreviation = (names: readonly string[], number: number): string => names[number - 1]?.slice(0, 3) ?? "???";

function bcdToString(block: Uint8Array): string {
  const [year, month, day, weekday, ...time] = [...block].map(fromBcd);
  const date = `${twoDigits(day)} ${abbreviation(MONTH_NAMES, month)} ${year + (year < CENTURY_PIVOT ? 2000 : 1900)}`;
  return `${abbreviation(WEEKDAY_NAMES, weekday)},${date}.${time.map(twoDigits).join(":")}`;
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

  /** By the first byte of OS_Word 14's block: as text, as BCD, BCD turned to text, or as five bytes. */
  const readers: Readonly<Record<number, (block: number) => void>> = {
    0: (block) => memory.writeText(block, `${formatTime(realTime.value, CLOCK_FORMAT)}\r`),
    1(block) {
      const { year, month, day, weekday, hour, minute, second } = toOrdinals(realTime.value);
      memory.writeBytes(block, [year, month, day, weekday, hour, minute, second].map(toBcd));
    },
    2: (block) => memory.writeText(block, `${bcdToString(memory.readBytes(block + 1, 7))}\r`),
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
