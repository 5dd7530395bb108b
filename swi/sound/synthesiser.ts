import type { Kernel } from "../../kernel/kernel.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import type { Note, SoundMessage, Timbre } from "../console/messages.ts";
import type { StatusVariables } from "../console/status-variables.ts";
import { signExtend } from "../sign-extend.ts";
import { frequency, gain, LOUDEST, loudness, seconds, type Tuning } from "./units.ts";

export const CHANNEL_COUNT = 8;
export const FULL_RIGHT = 127;

/** The voices in slots 1 to 9. */
export const VOICES: readonly { readonly name: string; readonly timbre: Timbre }[] = [
  { name: "WaveSynth-Beep", timbre: "beep" },
  { name: "StringLib-Soft", timbre: "soft" },
  { name: "StringLib-Pluck", timbre: "pluck" },
  { name: "StringLib-Steel", timbre: "steel" },
  { name: "StringLib-Hard", timbre: "hard" },
  { name: "Percussion-Soft", timbre: "drum" },
  { name: "Percussion-Medium", timbre: "drum" },
  { name: "Percussion-Snare", timbre: "snare" },
  { name: "Percussion-Noise", timbre: "noise" },
];

export interface Channel {
  /** A slot in VOICES, counting from 1, or 0 for none. */
  voice: number;
  stereo: number;
}

/** The sound system's settings. It turns requests into notes for the host to play. */
export class Synthesiser {
  enabled = true;
  speakerOn = true;
  volume = LOUDEST;
  readonly tuning: Tuning = { offset: 0, sampleMicroseconds: 48 };
  private readonly channels: Channel[] = Array.from({ length: CHANNEL_COUNT }, (_, index) => ({
    voice: index === 0 ? 1 : 0,
    stereo: 0,
  }));
  /** Only a channel's last note in each centisecond could be heard, so a tight loop cannot flood the host. */
  private readonly unsent = new Map<number, Note>();
  /** The channels that may be sounding. */
  private readonly used = new Set<number>();

  constructor(
    private readonly kernel: Pick<Kernel, "link" | "scheduler">,
    private readonly variables: StatusVariables,
  ) {
    kernel.scheduler.onTick(() => this.send());
    kernel.scheduler.onFlush(() => this.send());
  }

  /** Counting from 1. */
  channel(number: number): Channel | undefined {
    return this.channels[number - 1];
  }

  /** Each parameter has 16 bits. Those above the channel's number were the BBC Micro's flags, and mean nothing. */
  play(channelWord: number, amplitude: number, pitch: number, duration: number, bell = false): void {
    const number = channelWord & 0xf;
    const channel = this.channel(number);
    const strength = loudness(amplitude);
    const muted = !this.enabled || !this.speakerOn || this.variables.get(ByteVariable.SoundSuppressed) !== 0;
    if (!channel || !strength || muted) return;
    this.unsent.set(number, {
      type: "note",
      channel: number,
      timbre: (VOICES[channel.voice - 1] ?? VOICES[0]).timbre,
      frequency: frequency(pitch & 0xffff, this.tuning),
      gain: gain(strength.level - (LOUDEST - this.volume)),
      pan: channel.stereo / FULL_RIGHT,
      seconds: seconds(duration & 0xffff),
      // A change to a note that has not been sent must still start it.
      smooth: strength.smooth && this.unsent.get(number)?.smooth !== false,
      bell,
    });
  }

  bell(): void {
    const { variables } = this;
    // Bits 3 to 7 hold the amplitude less one, as a signed number.
    const amplitude = signExtend(variables.get(ByteVariable.BellVolume) >> 3, 5) + 1;
    const [pitch, duration] = [variables.get(ByteVariable.BellPitch), variables.get(ByteVariable.BellDuration)];
    this.play(variables.get(ByteVariable.BellChannel), amplitude, pitch, duration, true);
  }

  silence(): void {
    this.unsent.clear();
    if (this.used.size > 0) this.kernel.link.send<SoundMessage>({ type: "silence", channels: [...this.used] });
    this.used.clear();
  }

  private send(): void {
    if (this.unsent.size === 0 || this.kernel.link.port.congested) return;
    for (const note of this.unsent.values()) {
      this.used.add(note.channel);
      this.kernel.link.send(note);
    }
    this.unsent.clear();
  }
}
