import { type DateAndTime, MONTH_NAMES } from "./calendar.ts";

/** As Territory_ConvertTimeStringToOrdinals numbers them. */
export const enum TimeForm {
  Time = 1,
  Date = 2,
  DateAndTime = 3,
}

const TIME = "(?<hour>\\d\\d?):(?<minute>\\d\\d?):(?<second>\\d\\d?)";
/** The day of the week is passed over, as the date settles it. */
const DATE = "(?:..., *)?(?<day>\\d\\d?)[- ](?<month>[a-z]{3})[- ](?<year>\\d{4})";
const PATTERNS: Record<number, string | undefined> = {
  [TimeForm.Time]: TIME,
  [TimeForm.Date]: DATE,
  [TimeForm.DateAndTime]: `${DATE}.${TIME}`,
};

/** January is 1. It is 0 if there is no such month. */
function monthNumber(abbreviation: string): number {
  return MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(abbreviation.toLowerCase())) + 1;
}

/**
 * Reads `15:04:05`, `Tue,02 Jun 1987` or `02-Jun-1987`, or a date and then a time. The fields are not checked against
 * the calendar. Undefined if the text is not in the form.
 */
export function parseTimeString(form: TimeForm, text: string): Partial<DateAndTime> | undefined {
  const pattern = PATTERNS[form];
  const fields = pattern && new RegExp(`^ *${pattern}`, "i").exec(text)?.groups;
  if (!fields) return undefined;
  const { hour, minute, second, day, month, year } = fields;
  return {
    ...(hour && { hour: Number(hour), minute: Number(minute), second: Number(second), centisecond: 0 }),
    ...(day && { day: Number(day), month: monthNumber(month), year: Number(year) }),
  };
}
