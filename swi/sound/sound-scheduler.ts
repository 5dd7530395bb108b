import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { X_BIT } from "../../kernel/module-list.ts";
import { SWI_NUMBER_MASK } from "../../kernel/numbers/swis.ts";
import { Event } from "../../vectors/numbers.ts";
import { checkedChannel, checkedRange, packed, signedNumbersIn } from "./arguments.ts";

const SOUND_CONTROL_PACKED = 0x40186;
const QUEUE_SIZE = 1024;
/** A tempo of this is one beat each centisecond. */
const BEAT = 0x1000;
const MAX_TEMPO = 0xffff;
/** In R1 of the sound event: which level of the sound system it comes from. */
const SCHEDULER_LEVEL = 2;
/** A schedule time that means "with the last one scheduled". Any lower means now. */
const WITH_THE_LAST = -1;
const QUEUE_FULL = -1;

const enum BeatRequest {
  ReadBeat = 0,
  ReadBarLength = -1,
}

interface Scheduled {
  readonly due: number;
  readonly swi: number;
  readonly parameters: readonly [number, number];
}

/** Counts beats and bars, and calls each SWI in its queue when its beat comes. */
export class BeatQueue {
  tempo = BEAT;
  barLength = 0;
  beatInBar = 0;
  private beats = 0;
  /** Of the next beat, in the units of the tempo. */
  private fraction = 0;
  private lastDue = 0;
  private queue: Scheduled[] = [];

  constructor(private readonly kernel: Pick<Kernel, "scheduler" | "events" | "os">) {
    kernel.scheduler.onTick(() => this.tick());
    kernel.scheduler.keepAwakeWhile(() => this.queue.length > 0);
  }

  get free(): number {
    return QUEUE_SIZE - this.queue.length;
  }

  clear(): void {
    this.queue = [];
  }

  /** `beat` counts from the start of this bar. Returns false if the queue is full. */
  add(beat: number, swi: number, parameters: Scheduled["parameters"]): boolean {
    if (this.free === 0) return false;
    if (beat !== WITH_THE_LAST) this.lastDue = beat < 0 ? this.beats : this.beats - this.beatInBar + beat;
    this.queue.push({ due: this.lastDue, swi, parameters });
    return true;
  }

  private tick(): void {
    this.fraction += this.tempo;
    for (; this.fraction >= BEAT; this.fraction -= BEAT) {
      this.beats++;
      if (this.barLength === 0 || ++this.beatInBar < this.barLength) continue;
      this.beatInBar = 0;
      this.kernel.events.generate(Event.Sound, SCHEDULER_LEVEL, 0);
    }
    if (this.queue.length === 0) return;
    const ready = this.queue.filter(({ due }) => due <= this.beats).sort((first, second) => first.due - second.due);
    this.queue = this.queue.filter(({ due }) => due > this.beats);
    for (const { swi, parameters } of ready) this.kernel.os.swi(swi | X_BIT, ...parameters);
  }
}

/** The top level of the sound system, behind BASIC's BEAT, BEATS, TEMPO and five-parameter SOUND. */
export function soundSchedulerModule(queue: BeatQueue): ModuleDefinition<undefined> {
  return defineModule({
    title: "SoundScheduler",
    version: "1.21",
    help: "Plays notes on the beat",
    swiBase: 0x401c0,
    swiPrefix: "Sound",
    final: () => queue.clear(),
    swis: {
      QInit: {
        summary: "Empties the queue, and restores the tempo and the bar length",
        run({ r }) {
          queue.clear();
          queue.tempo = BEAT;
          queue.barLength = queue.beatInBar = 0;
          r[0] = 0;
        },
      },
      QSchedule: {
        summary: "Queues a note (R1 = 0) or another SWI (R1 = &F000000 + its number) for a beat of this bar",
        in: { beat: "int", swi: "hex", first: "hex", second: "hex" },
        out: { failure: "int" },
        run({ r }) {
          const swi = r[1] === 0 ? SOUND_CONTROL_PACKED : r[1] & SWI_NUMBER_MASK;
          r[0] = queue.add(r[0] | 0, swi, [r[2], r[3]]) ? 0 : QUEUE_FULL;
        },
      },
      QFree: {
        number: 3,
        summary: "Reads how much room the queue has",
        out: { slots: "uint" },
        run: () => ({ slots: queue.free }),
      },
      QTempo: {
        number: 5,
        summary: "Sets the tempo, in 4096ths of a beat each centisecond, or with 0 reads it",
        in: { tempo: "hex" },
        out: { oldTempo: "hex" },
        run({ r }) {
          const old = queue.tempo;
          queue.tempo = r[0] & MAX_TEMPO || old;
          r[0] = old;
        },
      },
      QBeat: {
        summary: "Reads the beat (0) or the bar length (-1), sets the bar length, or stops counting (below -1)",
        in: { request: "int" },
        out: { value: "uint" },
        run({ r }) {
          const request = r[0] | 0;
          r[0] = request === BeatRequest.ReadBeat ? queue.beatInBar : queue.barLength;
          if (request > 0) queue.barLength = request;
          else if (request < BeatRequest.ReadBarLength) queue.barLength = queue.beatInBar = 0;
        },
      },
    },
    commands: {
      QSound: {
        help: "*QSound plays a note on a later beat.",
        syntax: "*QSound <chan> <amp> <pitch> <duration> <nTicks>",
        minArgs: 5,
        maxArgs: 5,
        run({ args, os }) {
          const [channel, amplitude, pitch, duration, beat] = signedNumbersIn(args);
          os.swi("Sound_QSchedule", beat, 0, packed(checkedChannel(channel), amplitude), packed(pitch, duration));
        },
      },
      Tempo: {
        help: "*Tempo sets how fast the beats come.",
        syntax: "*Tempo <n> (0 - &FFFF, default is &1000)",
        minArgs: 1,
        maxArgs: 1,
        run: ({ args, os }) => void os.swi("Sound_QTempo", checkedRange(signedNumbersIn(args)[0], 0, MAX_TEMPO)),
      },
    },
  });
}
