import { OsError } from "../../kernel/errors.ts";
import { OsWord } from "../../kernel/numbers/os-byte.ts";
import type { Os } from "../../kernel/os.ts";
import { formatTime, STANDARD_FORMAT, STANDARD_TIME_FORMAT } from "../conversions/date-format.ts";
import { readClock } from "../conversions/five-byte-time.ts";
import { negativeReturnCode, returnCodeTooLarge } from "./errors.ts";
import { toInteger, type Value } from "./operators.ts";
import type { CodeContent, SystemVariables } from "./system-variables.ts";

const DEFAULT_RETURN_CODE_LIMIT = 256;
const DAY_FORMAT = "%w3,%dy %m3";
const YEAR_FORMAT = "%ce%yr";

/** `toSetting` makes a new value into a time or a date as OS_Word 15 takes them, after a byte that is their length. */
function clockVariable(os: Os, format: string, toSetting: (value: string) => string): CodeContent {
  return {
    kind: "code",
    size: 0,
    read: () => formatTime(readClock(os), format),
    write(value) {
      const setting = toSetting(String(value));
      os.swi("OS_Word", OsWord.WriteRealTime, `${String.fromCharCode(setting.length)}${setting}\r`);
    },
  };
}

/** Text that is not a number counts as 0. */
function integerOrZero(value: Value): number {
  try {
    return toInteger(value);
  } catch (error) {
    if (error instanceof OsError) return 0;
    throw error;
  }
}

/** A return code that is out of range is an error, but is stored all the same. */
function returnCodeVariables(): Record<string, CodeContent> {
  let returnCode = 0;
  let limit = DEFAULT_RETURN_CODE_LIMIT;
  return {
    Sys$ReturnCode: {
      kind: "code",
      size: 0,
      read: () => String(returnCode),
      write(value) {
        returnCode = integerOrZero(value);
        if (returnCode < 0) throw negativeReturnCode();
        if (returnCode > limit) throw returnCodeTooLarge();
      },
    },
    Sys$RCLimit: {
      kind: "code",
      size: 0,
      read: () => String(limit),
      write(value) {
        limit = Math.abs(integerOrZero(value));
      },
    },
  };
}

/** Creates the variables that the kernel starts with. */
export function setStandardVariables(variables: SystemVariables, os: Os): void {
  const now = (format: string): string => formatTime(readClock(os), format);
  const code: Record<string, CodeContent> = {
    Sys$Time: clockVariable(os, STANDARD_TIME_FORMAT, (time) => time.padStart(8, "0").slice(0, 8)),
    Sys$Date: clockVariable(os, DAY_FORMAT, (day) => `${day.padEnd(10).slice(0, 10)} ${now(YEAR_FORMAT)}`),
    Sys$Year: clockVariable(os, YEAR_FORMAT, (year) => `${now(DAY_FORMAT)} ${year.padEnd(4).slice(0, 4)}`),
    ...returnCodeVariables(),
  };
  for (const [name, content] of Object.entries(code)) variables.assign(name, content);
  variables.set("Sys$DateFormat", STANDARD_FORMAT);
  variables.set("CLI$Prompt", "*");
  variables.set("Alias$.", "Cat ");
}
