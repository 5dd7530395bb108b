import { MONTH_NAMES, type Ordinals, toOrdinals, WEEKDAY_NAMES, weekOfYear } from "./calendar.ts";
import { badDateField } from "./errors.ts";

/** As OS_Word 14 and *Time give the time. */
export const CLOCK_FORMAT = "%w3,%dy %m3 %ce%yr.%24:%mi:%se";

export const STANDARD_TIME_FORMAT = "%24:%mi:%se";
export const STANDARD_DATE_FORMAT = "%dy-%m3-%ce%yr";
export const STANDARD_FORMAT = `${STANDARD_TIME_FORMAT} ${STANDARD_DATE_FORMAT}`;
export const TIME_ZONE_NAME = "GMT";

const digits = (value: number, count = 2): string => String(value).padStart(count, "0");
const halfOfDay = ({ hour }: Ordinals): string => (hour < 12 ? "am" : "pm");

function daySuffix({ day }: Ordinals): string {
  if (day >= 11 && day <= 13) return "th";
  return ["th", "st", "nd", "rd"].at(day % 10) ?? "th";
}

const FIELDS: Record<string, ((ordinals: Ordinals) => string) | undefined> = {
  CS: ({ centisecond }) => digits(centisecond),
  SE: ({ second }) => digits(second),
  MI: ({ minute }) => digits(minute),
  "12": ({ hour }) => digits(hour % 12 || 12),
  "24": ({ hour }) => digits(hour),
  AM: halfOfDay,
  PM: halfOfDay,
  WE: ({ weekday }) => WEEKDAY_NAMES[weekday - 1],
  W3: ({ weekday }) => WEEKDAY_NAMES[weekday - 1].slice(0, 3),
  WN: ({ weekday }) => String(weekday),
  DY: ({ day }) => digits(day),
  ST: daySuffix,
  MO: ({ month }) => MONTH_NAMES[month - 1],
  M3: ({ month }) => MONTH_NAMES[month - 1].slice(0, 3),
  MN: ({ month }) => digits(month),
  CE: ({ year }) => digits(Math.floor(year / 100)),
  YR: ({ year }) => digits(year % 100),
  WK: (ordinals) => digits(weekOfYear(ordinals)),
  DN: ({ dayOfYear }) => digits(dayOfYear, 3),
  TZ: () => TIME_ZONE_NAME,
  "0": () => "\0",
  "%": () => "%",
};

/** Fills in the `%` fields of a format, as OS_ConvertDateAndTime does. `%Z` before a field drops its leading zeros. */
export function formatTime(time: number, format: string): string {
  const ordinals = toOrdinals(time);
  return format.replace(/%(z?)([0%]|.{0,2})/gis, (_, dropZeros: string, name: string) => {
    const field = FIELDS[name.toUpperCase()];
    if (!field) throw badDateField();
    return dropZeros ? field(ordinals).replace(/^0+(?=\d)/, "") : field(ordinals);
  });
}
