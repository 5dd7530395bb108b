import { boot } from "swibox/testing";
import { expect, test } from "vitest";
import { failure } from "../../support/errors.ts";
import { byte, watchEvent, word } from "../console/support.ts";

const MIDDLE_C = 261.63;

/** For commands that fail, and so change nothing. */
const untouched = boot();
const notes = (machine) => machine.port.sent.filter(({ type }) => type === "note");

function noteAfter(...commands) {
  const machine = boot();
  for (const command of commands) machine.command(command);
  return notes(machine).at(-1);
}

test.each([
  [53, MIDDLE_C],
  [89, 440],
  [101, 2 * MIDDLE_C],
  [0x4000, MIDDLE_C],
  [0x3000, MIDDLE_C / 2],
  [0x8000 + 1024, 1e6 / 48 / 64],
])("pitch %i is %d Hz", (pitch, hertz) => {
  expect(noteAfter(`Sound 1 -15 ${pitch} 1`).frequency).toBeCloseTo(hertz, 1);
});

test.each([
  [["Sound 8 -15 53 20"], { channel: 8, gain: 1, seconds: 1, pan: 0, timbre: "beep", smooth: false, bell: false }],
  [["Sound 1 0 53 255"], { gain: 0, seconds: null }],
  [["Sound 1 &16F 53 1"], { gain: 0.5 }],
  [["Sound 1 &1FF 53 1"], { gain: 1, smooth: true }],
  [["Volume 95", "Sound 1 -15 53 1"], { gain: 0.25 }],
  [["Stereo 2 -127", "Sound 2 -15 53 1"], { pan: -1 }],
  [["ChannelVoice 1 Percussion-Snare", "Sound 1 -15 53 1"], { timbre: "snare" }],
  [["ChannelVoice 1 3", "Sound 1 -15 53 1"], { timbre: "pluck" }],
  [["Tuning &1000", "Sound 1 -15 89 1"], { frequency: expect.closeTo(880) }],
  [["Tuning -99", "Tuning 0", "Sound 1 -15 89 1"], { frequency: expect.closeTo(440) }],
  [["Echo |G"], { channel: 1, seconds: 0.3, bell: true }],
  [
    ["FX 211,2", "FX 212,128", "FX 213,89", "FX 214,20", "Echo |G"],
    { channel: 2, gain: 1, frequency: expect.closeTo(440), seconds: 1 },
  ],
])("%j plays its note", (commands, note) => {
  expect(noteAfter(...commands)).toMatchObject(note);
});

test.each(["Audio off", "Speaker OFF", "FX 210,1"])("*%s silences notes", (command) => {
  expect(noteAfter(command, "Sound 1 -15 53 1")).toBeUndefined();
});

test.each([
  ["Sound 9 -15 53 1", 0x20001],
  ["Sound 1 loud 53 1", 0x20000],
  ["Stereo 1 200", 0x20002],
  ["ChannelVoice 1 Kazoo", 0x20005],
  ["ChannelVoice 1 33", 0x20005],
  ["Volume 128", 0x20000],
  ["Audio maybe", 0x20000],
])("*%s is error %i", (command, number) => {
  expect(() => untouched.command(command)).toThrow(failure(number));
});

test("OS_Word 7 and Sound_ControlPacked take four 16-bit parameters", () => {
  const machine = boot();
  word(machine, 7, [3, 0, 0xf1, 0xff, 89, 0, 10, 0]);
  machine.swi("Sound_ControlPacked", 0xfff10003, 0x000a0059);
  expect(notes(machine)).toMatchObject(
    Array(2).fill({ channel: 3, gain: 1, frequency: expect.closeTo(440), seconds: 0.5 }),
  );
});

test("a tight loop of notes sends few, and Escape silences them", () => {
  const machine = boot();
  machine.with((os) => {
    for (let count = 0; count < 1000; count++) os.swi("Sound_Control", 1, -15, 53, 255);
  });
  byte(machine, 125);
  byte(machine, 126);
  expect(machine.port.sent).toMatchObject([{ type: "note" }, { type: "silence", channels: [1] }]);
});

test.each([
  ["Sound_Configure", [3], 0, 1, [0], 4],
  ["Sound_Enable", [1], 0, 2, [0], 1],
  ["Sound_Speaker", [1], 0, 2, [0], 1],
  ["Sound_Volume", [50], 0, 127, [0], 50],
  ["Sound_Tuning", [0x7000], 0, 0x6ab0, [0], 0x7000],
  ["Sound_Stereo", [1, 100], 1, 0, [1, -128], 100],
  ["Sound_AttachVoice", [1, 5], 1, 1, [1, 0], 5],
  ["Sound_QTempo", [0x800], 0, 0x1000, [0], 0x800],
  ["Sound_QBeat", [8], 0, 0, [-1], 8],
])("%s returns the old setting", (swi, change, register, initial, query, changed) => {
  const machine = boot();
  expect([change, query].map((args) => machine.swi(swi, ...args)[register])).toEqual([initial, changed]);
});

test("converts pitches and samples", () => {
  const machine = boot();
  expect([89, 0x9000].map((pitch) => machine.swi("Sound_Pitch", pitch)[0])).toEqual([
    Math.round(440 * 48e-6 * 2 ** 32),
    0x9000,
  ]);
  expect([0, 0x7fffffff, -0x7fffffff].map((sample) => machine.swi("Sound_SoundLog", sample)[0])).toEqual([0, 254, 255]);
  machine.swi("Sound_Volume", 127 - 16);
  expect([255, 10].map((sample) => machine.swi("Sound_LogScale", sample)[0])).toEqual([255 - 32, 0]);
});

test("names and lists the voices, but installs none", () => {
  const machine = boot();
  expect(machine.memory.readString(machine.swi("Sound_InstallVoice", 0, 9)[0])).toBe("Percussion-Noise");
  machine.swi("Sound_AttachNamedVoice", 3, "StringLib-Soft");
  expect(machine.command("Voices").split("\n").slice(1, 3)).toEqual([
    "1          1   WaveSynth-Beep",
    "  3        2   StringLib-Soft",
  ]);
  expect(() => machine.swi("Sound_InstallVoice", 0x8000, 0)).toThrow(/not supported/);
});

test("queued notes wait for their beat, at the tempo", () => {
  const machine = boot();
  const [free] = machine.swi("Sound_QFree");
  machine.command("Tempo &800");
  machine.command("QSound 1 -15 53 1 10");
  machine.swi("Sound_QSchedule", -1, 0xf040180, 60);
  expect(machine.swi("Sound_QFree")[0]).toBe(free - 2);
  machine.wait(19);
  expect(notes(machine)).toHaveLength(0);
  machine.wait(1);
  expect([notes(machine).length, machine.swi("Sound_Volume", 0)[0]]).toEqual([1, 60]);
});

test("each bar begins with event 12, until Sound_QInit", () => {
  const machine = boot();
  const events = watchEvent(machine, 12, 2);
  machine.swi("Sound_QBeat", 10);
  machine.wait(23);
  expect(machine.swi("Sound_QBeat", 0)[0]).toBe(3);
  machine.swi("Sound_QInit");
  machine.wait(20);
  expect(events.flat()).toEqual([2, 0, 2, 0]);
});
