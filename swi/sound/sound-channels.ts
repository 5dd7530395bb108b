import { OsError } from "../../kernel/errors.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { OsWord } from "../../kernel/numbers/os-byte.ts";
import type { Workspace } from "../../kernel/workspace.ts";
import { wholeUnsigned } from "../conversions/read-unsigned.ts";
import { badChannel, checkedChannel, checkedRange, signedNumbersIn } from "./arguments.ts";
import { CHANNEL_COUNT, type Synthesiser, VOICES } from "./synthesiser.ts";
import { LOUDEST, phaseIncrement, scaleLogarithm, toLogarithm } from "./units.ts";

const VOICE_SLOTS = 32;
const NAME_SIZE = 32;
/** What Sound_Tuning reads until it is changed. */
const STANDARD_TUNING = 0x6ab0;
const MAX_TUNING = 0x3fff;

const enum VoiceReason {
  ReadName = 0,
  ReadLocalName = 2,
}

const badVoice = (): OsError => new OsError(0x20005, "Sound voice must be in the range 0-32");
const noGenerators = (): OsError => new OsError(0x1e7, "Voice generators in ARM code are not supported");

function voiceList(synthesiser: Synthesiser): string {
  const numbers = Array.from({ length: CHANNEL_COUNT }, (_, index) => index + 1);
  const rows = VOICES.map(({ name }, index) => {
    const map = numbers.map((number) => (synthesiser.channel(number)?.voice === index + 1 ? number : " "));
    return `${map.join("")}${String(index + 1).padStart(4)}   ${name}\n`;
  });
  return `         Voice      Name\n${rows.join("")}^^^^^^^^ Channel allocation map\n`;
}

/** The middle level of the sound system: notes, voices, volume and tuning. */
export function soundChannelsModule(synthesiser: Synthesiser, workspace: Workspace): ModuleDefinition<undefined> {
  // Room for each voice's name, after one for an empty slot's.
  const names = workspace.reserve(NAME_SIZE * (VOICES.length + 1));
  const playPacked = (first: number, second: number): void =>
    synthesiser.play(first, first >>> 16, second, second >>> 16);

  return defineModule({
    title: "SoundChannels",
    version: "1.30",
    help: "Plays notes on eight channels",
    swiBase: 0x40180,
    swiPrefix: "Sound",
    swis: {
      Volume: {
        summary: "Sets the overall volume, from 1 to 127, or with 0 reads it",
        in: { volume: "uint" },
        out: { oldVolume: "uint" },
        run({ r }) {
          const old = synthesiser.volume;
          synthesiser.volume = r[0] & LOUDEST || old;
          r[0] = old;
        },
      },
      SoundLog: {
        summary: "Turns a signed 32-bit sample into an 8-bit logarithm, scaled by the volume",
        in: { sample: "int" },
        out: { logarithm: "hex" },
        run: ({ r }) => ({ logarithm: scaleLogarithm(toLogarithm(r[0] | 0), synthesiser.volume) }),
      },
      LogScale: {
        summary: "Scales an 8-bit logarithm by the volume",
        in: { logarithm: "hex" },
        out: { scaled: "hex" },
        run: ({ r }) => ({ scaled: scaleLogarithm(r[0], synthesiser.volume) }),
      },
      InstallVoice: {
        summary: "Reads the name of the voice in a slot. Slot 0 finds the first that is free",
        in: { reason: "uint", slot: "uint" },
        out: { name: "address", slot: "uint" },
        unsupported: "Voice generators in ARM code",
        run({ r, os }) {
          const [reason, slot] = r;
          if (reason !== VoiceReason.ReadName && reason !== VoiceReason.ReadLocalName) throw noGenerators();
          const voice = VOICES[slot - 1];
          const name = names + (voice ? slot * NAME_SIZE : 0);
          os.memory.writeString(name, voice?.name ?? "*** No Voice");
          if (reason === VoiceReason.ReadName) r[0] = name;
          else r.set([name, name], 2);
          if (slot === 0) r[1] = VOICES.length + 1;
        },
      },
      AttachVoice: {
        number: 5,
        summary: "Gives a channel the voice in a slot, or with 0 none",
        in: { channel: "uint", slot: "uint" },
        out: { channel: "uint", oldSlot: "uint" },
        run({ r }) {
          const channel = synthesiser.channel(r[0]);
          const slot = r[1];
          if (!channel) throw badChannel();
          if (slot > VOICE_SLOTS) throw badVoice();
          r[1] = channel.voice;
          channel.voice = slot;
        },
      },
      ControlPacked: {
        summary: "Plays a note now, from four 16-bit parameters",
        in: { amplitudeAndChannel: "hex", durationAndPitch: "hex" },
        run: ({ r }) => playPacked(r[0], r[1]),
      },
      Tuning: {
        summary: "Sets the tuning, in 4096ths of an octave, or with 0 reads it",
        in: { tuning: "hex" },
        out: { oldTuning: "hex" },
        run({ r }) {
          const old = STANDARD_TUNING + synthesiser.tuning.offset;
          if (r[0] !== 0) synthesiser.tuning.offset = (r[0] & 0xffff) - STANDARD_TUNING;
          r[0] = old;
        },
      },
      Pitch: {
        summary: "Turns a pitch into a phase increment",
        in: { pitch: "hex" },
        out: { increment: "hex" },
        run: ({ r }) => ({ increment: phaseIncrement(r[0] & 0xffff, synthesiser.tuning) }),
      },
      Control: {
        summary: "Plays a note now. The duration is in twentieths of a second",
        in: { channel: "uint", amplitude: "int", pitch: "uint", duration: "uint" },
        run: ({ r }) => synthesiser.play(r[0], r[1], r[2], r[3]),
      },
      AttachNamedVoice: {
        summary: "Gives a channel the voice with a name",
        in: { channel: "uint", name: "string" },
        run({ r, os }) {
          const channel = synthesiser.channel(r[0]);
          const wanted = os.memory.readString(r[1]);
          const slot = VOICES.findIndex(({ name }) => name === wanted) + 1;
          if (!channel) throw badChannel();
          if (slot === 0) throw badVoice();
          channel.voice = slot;
        },
      },
    },
    words: {
      [OsWord.Sound]: {
        summary: "Play a note now",
        run: ({ r, os }) => void os.swi("Sound_ControlPacked", os.memory.readWord(r[1]), os.memory.readWord(r[1] + 4)),
      },
    },
    commands: {
      ChannelVoice: {
        help: "*ChannelVoice gives a channel one of the voices that *Voices lists.",
        syntax: "*ChannelVoice <channel> <voice index>|<voice name>",
        minArgs: 2,
        maxArgs: 2,
        run({ args, os }) {
          const [channelWord, voice] = args.trim().split(/ +/);
          const channel = checkedChannel(signedNumbersIn(channelWord)[0]);
          const slot = wholeUnsigned(voice);
          if (slot === undefined) os.swi("Sound_AttachNamedVoice", channel, voice);
          else os.swi("Sound_AttachVoice", channel, slot);
        },
      },
      Sound: {
        help: "*Sound plays a note now.",
        syntax: "*Sound <chan> <amp> <pitch> <duration>",
        minArgs: 4,
        maxArgs: 4,
        run({ args, os }) {
          const [channel, ...note] = signedNumbersIn(args);
          os.swi("Sound_Control", checkedChannel(channel), ...note);
        },
      },
      Tuning: {
        help: "*Tuning moves every pitch, by 4096ths of an octave. *Tuning 0 restores the standard pitch.",
        syntax: "*Tuning -&offf to &offf (-16383 to 16383) (where 'o' is octave, 'fff' is fraction of octave)",
        minArgs: 1,
        maxArgs: 1,
        run({ args, os }) {
          const change = checkedRange(signedNumbersIn(args)[0], -MAX_TUNING, MAX_TUNING);
          os.swi("Sound_Tuning", change === 0 ? STANDARD_TUNING : os.swi("Sound_Tuning", 0)[0] + change);
        },
      },
      Voices: {
        help: "*Voices lists the voices, and the channels that have each.",
        syntax: "*Voices",
        maxArgs: 0,
        run: ({ os }) => os.print(voiceList(synthesiser)),
      },
      Volume: {
        help: "*Volume sets the overall volume, from 1 to 127.",
        syntax: "*Volume <n>",
        minArgs: 1,
        maxArgs: 1,
        run: ({ args, os }) => void os.swi("Sound_Volume", checkedRange(signedNumbersIn(args)[0], 1, LOUDEST)),
      },
    },
  });
}
