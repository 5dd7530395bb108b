import { OsError } from "../../kernel/errors.ts";
import type { Call, SwiDefinition } from "../../kernel/module.ts";
import { readWords, writeWords } from "../../kernel/words.ts";
import { addUpOrdinals, daysInMonth, fromOrdinals, MONTH_NAMES, toOrdinals } from "../conversions/calendar.ts";
import {
  STANDARD_DATE_FORMAT,
  STANDARD_FORMAT,
  STANDARD_TIME_FORMAT,
  TIME_ZONE_NAME,
} from "../conversions/date-format.ts";
import { readTime, returnFormatted, writeTime } from "../conversions/five-byte-time.ts";
import { parseTimeString, type TimeForm } from "../conversions/time-strings.ts";
import type { GuestConstants } from "./guest-constants.ts";

type TerritoryCall = Call<GuestConstants>;
type Swi = SwiDefinition<GuestConstants>;

const CENTISECONDS_AN_HOUR = 360_000;
const MONDAY = 2;
const FRIDAY = 6;
/** The longest that %AM, %WE, %W3, %DY, %ST, %MO, %M3 and %TZ can be. */
const FIELD_LENGTHS = [2, 9, 3, 2, 2, 9, 3, 3];
const NOT_GIVEN = -1;

/** In the order of their words in a block. A block that is written has the weekday and the day of the year too. */
const ORDINALS = ["centisecond", "second", "minute", "hour", "day", "month", "year"] as const;

const badTimeValues = (): OsError => new OsError(0, "Bad time values");
const badTimeString = (): OsError => new OsError(0, "Bad time string");

export function writeOrdinals({ r, os: { memory } }: TerritoryCall): void {
  const ordinals = toOrdinals(readTime(memory, r[1]));
  writeWords(memory, r[2], [...ORDINALS.map((name) => ordinals[name]), ordinals.weekday, ordinals.dayOfYear]);
}

function conversion(summary: string, format: (call: TerritoryCall) => string): Swi {
  return {
    summary,
    in: { territory: "int", time: "address", buffer: "address", size: "uint" },
    out: { buffer: "string", end: "address", free: "uint" },
    run: (call) => returnFormatted(call.r, call.os.memory, 1, format(call)),
  };
}

function ordinalsIn(form: TimeForm, text: string): number[] {
  const fields = parseTimeString(form, text);
  if (!fields || fromOrdinals({ ...toOrdinals(0), ...fields }) === undefined) throw badTimeString();
  return ORDINALS.map((name) => fields[name] ?? NOT_GIVEN);
}

/** The UK's calls for times and dates, each of which takes a territory in R0. */
export function timeSwis(): Record<string, Swi> {
  return {
    ReadTimeZones: {
      number: 0x0a,
      summary: "Gives the names of standard and summer time, and their offsets from UTC",
      in: { territory: "int" },
      out: { standard: "string", summer: "string", standardOffset: "int", summerOffset: "int" },
      run: ({ r, state }) => r.set([state.addressOf(TIME_ZONE_NAME), state.addressOf("BST"), 0, CENTISECONDS_AN_HOUR]),
    },
    ConvertDateAndTime: conversion("Writes a five-byte time in the format at R4", ({ r, os }) =>
      os.memory.readString(r[4], "zero"),
    ),
    ConvertStandardDateAndTime: conversion("Writes a time and date in the usual form", () => STANDARD_FORMAT),
    ConvertStandardDate: conversion("Writes a date in the usual form", () => STANDARD_DATE_FORMAT),
    ConvertStandardTime: conversion("Writes a time of day in the usual form", () => STANDARD_TIME_FORMAT),
    ConvertTimeToOrdinals: {
      summary: "Splits a five-byte time into nine words of local time",
      in: { territory: "int", time: "address", ordinals: "address" },
      run: writeOrdinals,
    },
    ConvertTimeStringToOrdinals: {
      summary: "Reads a time (1), a date (2) or both (3) into seven words",
      in: { territory: "int", form: "uint", text: "string", ordinals: "address" },
      run: ({ r, os: { memory } }) => writeWords(memory, r[3], ordinalsIn(r[1], memory.readString(r[2]))),
    },
    ConvertOrdinalsToTime: {
      summary: "Joins seven words of local time into a five-byte time",
      in: { territory: "int", time: "address", ordinals: "address" },
      run({ r, os: { memory } }) {
        const [centisecond, second, minute, hour, day, month, year] = readWords(memory, r[2], ORDINALS.length);
        const time = addUpOrdinals({ centisecond, second, minute, hour, day, month, year });
        if (time === undefined) throw badTimeValues();
        writeTime(memory, r[1], time);
      },
    },
    ReadCalendarInformation: {
      number: 0x1f,
      summary: "Describes the working week, the month, and the lengths of date fields",
      in: { territory: "int", time: "address", buffer: "address" },
      run({ r, os: { memory } }) {
        const { year, month } = toOrdinals(readTime(memory, r[1]));
        writeWords(memory, r[2], [MONDAY, FRIDAY, MONTH_NAMES.length, daysInMonth(year, month), ...FIELD_LENGTHS]);
      },
    },
  };
}
