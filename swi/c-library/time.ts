// time.h. A time_t counts seconds from 1970, unsigned.

import { CENTISECONDS_FROM_1900_TO_1970 } from "../../kernel/numbers/epoch.ts";
import { writeWords } from "../../kernel/words.ts";
import { MONTH_NAMES, WEEKDAY_NAMES } from "../conversions/calendar.ts";
import { readClock } from "../conversions/five-byte-time.ts";
import { type Client, LONG_RUN, type Routines } from "./client.ts";
import { State } from "./layout.ts";

const DAY = 86_400_000;
const BASE_YEAR = 1900;
const FIELD_COUNT = 9;
const UNKNOWN_TIME = -1;

/** A struct tm, with its year in full. */
interface Time {
  readonly second: number;
  readonly minute: number;
  readonly hour: number;
  readonly day: number;
  readonly month: number;
  readonly year: number;
  readonly weekday: number;
  readonly yearDay: number;
}

interface Zone {
  readonly name: string;
  /** Seconds ahead of UTC. */
  readonly offset: number;
}

function zoneOf({ os }: Client): Zone {
  const [name, offset] = os.swi("Territory_ReadCurrentTimeZone");
  return { name: os.memory.readString(name), offset: Math.trunc((offset | 0) / 100) };
}

function breakDown(seconds: number): Time {
  const date = new Date(1000 * seconds);
  const year = date.getUTCFullYear();
  return {
    second: date.getUTCSeconds(),
    minute: date.getUTCMinutes(),
    hour: date.getUTCHours(),
    day: date.getUTCDate(),
    month: date.getUTCMonth(),
    year,
    weekday: date.getUTCDay(),
    yearDay: Math.floor((date.getTime() - Date.UTC(year, 0)) / DAY),
  };
}

function secondsOf({ second, minute, hour, day, month, year }: Time): number {
  return new Date(0).setUTCFullYear(year, month, day) / 1000 + 3600 * hour + 60 * minute + second;
}

function readTime(client: Client, address: number): Time {
  const [second, minute, hour, day, month, year, weekday, yearDay] = new Int32Array(client.words(address, FIELD_COUNT));
  return { second, minute, hour, day, month, year: year + BASE_YEAR, weekday, yearDay };
}

function writeTime({ memory }: Client, address: number, time: Time): number {
  const { second, minute, hour, day, month, year, weekday, yearDay } = time;
  writeWords(memory, address, [second, minute, hour, day, month, year - BASE_YEAR, weekday, yearDay, 0]);
  return address;
}

const padded = (value: number, width = 2, fill = "0"): string => String(value).padStart(width, fill);
const weekFrom = ({ yearDay, weekday }: Time, first: number): string =>
  padded(Math.floor((yearDay + 7 - ((weekday + 7 - first) % 7)) / 7));

/** ISO 8601 gives a week to the year that holds its Thursday. */
function thursdayOf({ year, yearDay, weekday }: Time): Time {
  return breakDown(new Date(0).setUTCFullYear(year, 0, 1 + yearDay + 3 - ((weekday + 6) % 7)) / 1000);
}

/** What each conversion of strftime stands for: other conversions, or a function. */
const CONVERSIONS: Readonly<Record<string, string | ((time: Time, zone: () => Zone) => string)>> = {
  a: ({ weekday }) => (WEEKDAY_NAMES[weekday] ?? "???").slice(0, 3),
  A: ({ weekday }) => WEEKDAY_NAMES[weekday] ?? "???",
  b: ({ month }) => (MONTH_NAMES[month] ?? "???").slice(0, 3),
  B: ({ month }) => MONTH_NAMES[month] ?? "???",
  c: "%a %b %e %T %Y",
  C: ({ year }) => padded(Math.floor(year / 100)),
  d: ({ day }) => padded(day),
  D: "%m/%d/%y",
  e: ({ day }) => padded(day, 2, " "),
  F: "%Y-%m-%d",
  g: (time) => padded(thursdayOf(time).year % 100),
  G: (time) => String(thursdayOf(time).year),
  h: "%b",
  H: ({ hour }) => padded(hour),
  I: ({ hour }) => padded(hour % 12 || 12),
  j: ({ yearDay }) => padded(yearDay + 1, 3),
  m: ({ month }) => padded(month + 1),
  M: ({ minute }) => padded(minute),
  n: "\n",
  p: ({ hour }) => (hour < 12 ? "AM" : "PM"),
  r: "%I:%M:%S %p",
  R: "%H:%M",
  S: ({ second }) => padded(second),
  t: "\t",
  T: "%H:%M:%S",
  u: ({ weekday }) => String(weekday || 7),
  U: (time) => weekFrom(time, 0),
  V: (time) => padded(Math.floor(thursdayOf(time).yearDay / 7) + 1),
  w: ({ weekday }) => String(weekday),
  W: (time) => weekFrom(time, 1),
  x: "%D",
  X: "%T",
  y: ({ year }) => padded(year % 100),
  Y: ({ year }) => String(year),
  z(_, zone) {
    const minutes = Math.trunc(zone().offset / 60);
    return `${minutes < 0 ? "-" : "+"}${padded(Math.floor(Math.abs(minutes) / 60))}${padded(Math.abs(minutes) % 60)}`;
  },
  Z: (_, zone) => zone().name,
  "%": () => "%",
};

function format(client: Client, pattern: string, time: Time): string {
  return pattern.replace(/%[EO]?(.)/gs, (whole, letter: string) => {
    const conversion = CONVERSIONS[letter];
    if (conversion === undefined) return whole;
    return typeof conversion === "string" ? format(client, conversion, time) : conversion(time, () => zoneOf(client));
  });
}

const localTime = (client: Client, address: number): Time =>
  breakDown(client.memory.readWord(address) + zoneOf(client).offset);

const timeText = (client: Client, time: Time): number =>
  client.putString(client.state + State.TimeText, format(client, "%c\n", time));

/** It goes a piece at a time, so that a pattern of any length needs no more room than the program has given it. */
function strftime(client: Client, buffer: number, size: number, pattern: number, address: number): number {
  const time = readTime(client, address);
  let length = 0;
  for (const [piece] of client.string(pattern).matchAll(/%[EO]?.?|[^%]+/gs)) {
    const text = format(client, piece, time);
    if (length + text.length >= size) return 0;
    client.memory.writeText(buffer + length, text);
    length += text.length;
    if (length > LONG_RUN) client.keepTime(text.length);
  }
  if (size > 0) client.memory.writeByte(buffer + length, 0);
  return length;
}

export const TIME_ROUTINES: Routines = {
  clock: (client) => client.os.swi("OS_ReadMonotonicTime")[0] - client.get(State.StartTime),
  time({ os, memory }, result) {
    const seconds = Math.floor((readClock(os) - CENTISECONDS_FROM_1900_TO_1970) / 100);
    if (result !== 0) memory.writeWord(result, seconds);
    return seconds;
  },
  difftime: (client, later, earlier) => client.returnDouble(later - earlier),
  mktime(client, address) {
    const local = secondsOf(readTime(client, address));
    const seconds = local - zoneOf(client).offset;
    if (!(seconds >= 0 && seconds < 2 ** 32)) return UNKNOWN_TIME;
    writeTime(client, address, breakDown(local));
    return seconds;
  },
  gmtime: (client, address) =>
    writeTime(client, client.state + State.BrokenDownTime, breakDown(client.memory.readWord(address))),
  localtime: (client, address) => writeTime(client, client.state + State.BrokenDownTime, localTime(client, address)),
  asctime: (client, address) => timeText(client, readTime(client, address)),
  ctime: (client, address) => timeText(client, localTime(client, address)),
  strftime,
};
