// RISC OS's units of pitch, loudness and duration, and what they come to in hertz, gain and seconds.
import { signExtend } from "../sign-extend.ts";

const MIDDLE_C_HERTZ = 440 * 2 ** (-9 / 12);
const MIDDLE_C = 0x4000;
const OCTAVE = 0x1000;
const BBC_MIDDLE_C = 53;
const BBC_OCTAVE = 48;
const FIRST_OCTAVE_PITCH = 0x100;
const FIRST_INCREMENT_PITCH = 0x8000;
/** A phase accumulator has 16 bits, and is advanced once a sample. */
const PHASE_STEPS = 0x10000;
const MICROSECONDS_A_SECOND = 1e6;

const LOUDEST_BBC_AMPLITUDE = -15;
const LOGARITHMIC_AMPLITUDE = 0x100;
const SMOOTH_UPDATE = 0x80;
export const LOUDEST = 0x7f;
/** A logarithmic amplitude doubles with every 16. */
const DOUBLING = 16;

const FOR_EVER = 0xff;
const DURATIONS_A_SECOND = 20;

export interface Tuning {
  /** Added to every pitch, in 4096ths of an octave. */
  offset: number;
  sampleMicroseconds: number;
}

/** A pitch is the BBC Micro's quarter semitones, or an octave and a fraction, or a raw phase increment. */
export function frequency(pitch: number, { offset, sampleMicroseconds }: Tuning): number {
  if (pitch >= FIRST_INCREMENT_PITCH) {
    return ((pitch - FIRST_INCREMENT_PITCH) / PHASE_STEPS / sampleMicroseconds) * MICROSECONDS_A_SECOND;
  }
  const octaves = pitch < FIRST_OCTAVE_PITCH ? (pitch - BBC_MIDDLE_C) / BBC_OCTAVE : (pitch - MIDDLE_C) / OCTAVE;
  return MIDDLE_C_HERTZ * 2 ** (octaves + offset / OCTAVE);
}

/** As Sound_Pitch gives it: with 16 more bits of fraction. One that is an increment already stays as it is. */
export function phaseIncrement(pitch: number, tuning: Tuning): number {
  if (pitch >= FIRST_INCREMENT_PITCH) return pitch;
  const cyclesPerSample = (frequency(pitch, tuning) * tuning.sampleMicroseconds) / MICROSECONDS_A_SECOND;
  return Math.round(cyclesPerSample * 2 ** 32);
}

/** Reads a 16-bit amplitude as a level from 0 to 127. Amplitudes 1 to 15 name envelopes, which RISC OS ignores. */
export function loudness(amplitude: number): { level: number; smooth: boolean } | undefined {
  const signed = signExtend(amplitude, 16);
  if (signed >= LOGARITHMIC_AMPLITUDE) return { level: signed & LOUDEST, smooth: (signed & SMOOTH_UPDATE) !== 0 };
  if (signed > 0) return undefined;
  const fraction = Math.min(signed / LOUDEST_BBC_AMPLITUDE, 1);
  return { level: signed === 0 ? 0 : Math.round(LOUDEST + DOUBLING * Math.log2(fraction)), smooth: false };
}

export function gain(level: number): number {
  return level <= 0 ? 0 : 2 ** ((level - LOUDEST) / DOUBLING);
}

export function seconds(duration: number): number | null {
  return duration === FOR_EVER ? null : duration / DURATIONS_A_SECOND;
}

/** Makes a sample quieter by as much as `volume` is below the loudest. A sample has its sign in bit 0. */
export function scaleLogarithm(sample: number, volume: number): number {
  const level = ((sample & 0xff) >> 1) - (LOUDEST - volume);
  return level < 0 ? 0 : (level << 1) | (sample & 1);
}

/** The video controller's 8-bit sample for a signed 32-bit one: eight chords of 16 points, each twice the last. */
export function toLogarithm(linear: number): number {
  // The top twelve bits of its size are biased so that the first chord begins at 16. The top bit then gives the chord.
  const biased = Math.min((Math.abs(linear) >>> 19) + DOUBLING, 0xfff);
  const chord = Math.clz32(DOUBLING) - Math.clz32(biased);
  const point = (biased >> chord) - DOUBLING;
  return ((chord * DOUBLING + point) << 1) | (linear < 0 ? 1 : 0);
}
