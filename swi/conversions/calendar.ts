// A RISC OS time is a count of centiseconds since the start of 1900, stored in five bytes.
import { CENTISECONDS_FROM_1900_TO_1970 } from "../../kernel/numbers/epoch.ts";

export const FIVE_BYTE_LIMIT = 2 ** 40;
const MILLISECONDS_A_DAY = 86_400_000;
const START_OF_1900 = -10 * CENTISECONDS_FROM_1900_TO_1970;

export const MONTH_NAMES = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];
export const WEEKDAY_NAMES = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

export interface DateAndTime {
  centisecond: number;
  second: number;
  minute: number;
  hour: number;
  day: number;
  /** January is 1. */
  month: number;
  year: number;
}

export interface Ordinals extends DateAndTime {
  /** Sunday is 1. */
  weekday: number;
  /** 1 January is 1. */
  dayOfYear: number;
}

export function toOrdinals(time: number): Ordinals {
  const date = new Date(START_OF_1900 + time * 10);
  const year = date.getUTCFullYear();
  return {
    centisecond: date.getUTCMilliseconds() / 10,
    second: date.getUTCSeconds(),
    minute: date.getUTCMinutes(),
    hour: date.getUTCHours(),
    day: date.getUTCDate(),
    month: date.getUTCMonth() + 1,
    year,
    weekday: date.getUTCDay() + 1,
    dayOfYear: Math.floor((date.getTime() - Date.UTC(year, 0, 1)) / MILLISECONDS_A_DAY) + 1,
  };
}

/** An excess in one field carries into the next. Undefined if five bytes cannot hold the result. */
export function addUpOrdinals(ordinals: DateAndTime): number | undefined {
  const { centisecond, second, minute, hour, day, month, year } = ordinals;
  const time = (Date.UTC(year, month - 1, day, hour, minute, second) - START_OF_1900) / 10 + centisecond;
  return time >= 0 && time < FIVE_BYTE_LIMIT ? time : undefined;
}

/** Undefined if there is no such moment, or five bytes cannot hold it. */
export function fromOrdinals(ordinals: DateAndTime): number | undefined {
  const { second, minute, hour, day, month, year } = ordinals;
  const time = addUpOrdinals(ordinals);
  if (time === undefined) return undefined;
  const back = toOrdinals(time);
  const sameDate = back.year === year && back.month === month && back.day === day;
  return sameDate && back.hour === hour && back.minute === minute && back.second === second ? time : undefined;
}

export function daysInMonth(year: number, month: number): number {
  return new Date(Date.UTC(year, month, 0)).getUTCDate();
}

/** Weeks run from Monday to Sunday, and each belongs to the year that holds its Thursday. */
export function weekOfYear({ year, month, day, weekday }: Ordinals): number {
  const daysSinceMonday = (weekday + 5) % 7;
  const thursday = new Date(Date.UTC(year, month - 1, day - daysSinceMonday + 3));
  const sinceNewYear = thursday.getTime() - Date.UTC(thursday.getUTCFullYear(), 0, 1);
  return Math.floor(sinceNewYear / MILLISECONDS_A_DAY / 7) + 1;
}
