import { OsWord } from "../../kernel/numbers/os-byte.ts";
import type { Os } from "../../kernel/os.ts";
import { formatTime, STANDARD_FORMAT, STANDARD_TIME_FORMAT } from "../conversions/date-format.ts";
import { readClock } from "../conversions/five-byte-time.ts";
import { DEFAULT_RETURN_CODE_LIMIT } from "../environment.ts";
import { toInteger } from "./operators.ts";
import type { CodeContent, SystemVariables } from "./system-variables.ts";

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

function integerVariable(initial: number): CodeContent {
  let current = initial;
  return {
    kind: "code",
    size: 0,
    read: () => String(current),
    write(value) {
      current = toInteger(value);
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
    Sys$ReturnCode: integerVariable(0),
    Sys$RCLimit: integerVariable(DEFAULT_RETURN_CODE_LIMIT),
  };
  for (const [name, content] of Object.entries(code)) variables.assign(name, content);
  variables.set("Sys$DateFormat", STANDARD_FORMAT);
  variables.set("CLI$Prompt", "*");
  variables.set("Alias$.", "Cat ");
}
