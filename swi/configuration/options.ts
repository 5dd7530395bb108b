import { type OsError, syntaxError } from "../../kernel/errors.ts";
import { PAGE_SIZE } from "../../kernel/memory-map.ts";
import { readUnsigned } from "../conversions/read-unsigned.ts";
import { autoValue, type Cmos, type CmosField, SETTINGS } from "./cmos.ts";

/** A keyword of *Configure and *Status. */
export interface Option {
  /** Keywords that exclude each other, such as Boot and NoBoot, are one option. */
  readonly keywords: readonly string[];
  readonly parameters: string;
  configure(cmos: Cmos, keyword: string, tail: string): void;
  status(cmos: Cmos): string;
}

/** What a module's handler may give in place of an error block. */
export const enum Refusal {
  BadOption,
  NumberNeeded,
  TooBig,
  TooMany,
}

const REFUSALS = [
  "Configure option not recognised",
  "Numeric parameter needed",
  "Configure parameter too big",
  "Too many parameters",
];
export const refusal = (reason: Refusal): OsError => syntaxError(REFUSALS[reason]);

const VALUE_COLUMN = 11;
const KILOBYTES_PER_PAGE = PAGE_SIZE / 1024;
/** A vertical shift is a signed byte, of which three bits are kept. */
const TV_SHIFTS = [0, 1, 2, 3, 252, 253, 254, 255];
const AUTO = /^auto$/i;

export const keywordLine = (keyword: string, rest: string | number): string =>
  `${`${keyword} `.padEnd(VALUE_COLUMN)}${rest}`.trimEnd();

function onlyNumber(tail: string): number {
  if (!/^[\d&]/.test(tail)) throw refusal(Refusal.NumberNeeded);
  const { value, end } = readUnsigned(tail);
  if (end < tail.length) throw refusal(tail[end] === " " ? Refusal.TooMany : Refusal.NumberNeeded);
  return value;
}

function store(cmos: Cmos, field: CmosField, value: number): void {
  if (value >= 2 ** field.bits) throw refusal(Refusal.TooBig);
  cmos.set(field, value);
}

/** `lowest` is the number that is stored as zero. */
function numeric(keyword: string, field: CmosField, lowest = 0): Option {
  return {
    keywords: [keyword],
    parameters: "<D>",
    configure: (cmos, _, tail) => store(cmos, field, Math.max(onlyNumber(tail) - lowest, 0)),
    status: (cmos) => keywordLine(keyword, cmos.get(field) + lowest),
  };
}

/** In pages, or with a K in kilobytes. */
function size(keyword: string, field: CmosField): Option {
  return {
    keywords: [keyword],
    parameters: "<D>[K]",
    configure(cmos, _, tail) {
      const amount = onlyNumber(tail.replace(/k$/i, ""));
      store(cmos, field, /k$/i.test(tail) ? Math.ceil(amount / KILOBYTES_PER_PAGE) : amount);
    },
    status: (cmos) => keywordLine(keyword, `${cmos.get(field) * KILOBYTES_PER_PAGE}K`),
  };
}

function choice(field: CmosField, values: Readonly<Record<string, number>>): Option {
  const keywords = Object.keys(values);
  return {
    keywords,
    parameters: "",
    configure(cmos, keyword, tail) {
      if (tail !== "") throw refusal(Refusal.TooMany);
      cmos.set(field, values[keyword]);
    },
    status: (cmos) => keywords.find((keyword) => values[keyword] === cmos.get(field)) ?? keywords[0],
  };
}

function numericOrAuto(keyword: string, field: CmosField, flag: CmosField): Option {
  return {
    keywords: [keyword],
    parameters: "<D> | Auto",
    configure(cmos, _, tail) {
      if (AUTO.test(tail)) return cmos.set(flag, autoValue(flag));
      store(cmos, field, onlyNumber(tail));
      if (flag !== field) cmos.set(flag, 0);
    },
    status: (cmos) => keywordLine(keyword, cmos.get(flag) === autoValue(flag) ? "Auto" : cmos.get(field)),
  };
}

const ignore: Option = {
  keywords: ["Ignore"],
  parameters: "[<D>]",
  configure(cmos, _, tail) {
    if (tail !== "") store(cmos, SETTINGS.ignore, onlyNumber(tail));
    cmos.set(SETTINGS.noIgnore, Number(tail === ""));
  },
  status: (cmos) => (cmos.get(SETTINGS.noIgnore) ? "No Ignore" : keywordLine("Ignore", cmos.get(SETTINGS.ignore))),
};

const television: Option = {
  keywords: ["TV"],
  parameters: "[<D> [[,] <D>]]",
  configure(cmos, _, tail) {
    const [shift = 0, interlace = 1, extra] = tail === "" ? [] : tail.split(/ *, *| +/).map(onlyNumber);
    if (extra !== undefined) throw refusal(Refusal.TooMany);
    if (!TV_SHIFTS.includes(shift)) throw refusal(Refusal.TooBig);
    store(cmos, SETTINGS.interlace, interlace);
    cmos.set(SETTINGS.verticalShift, TV_SHIFTS.indexOf(shift));
  },
  status(cmos) {
    const shift = TV_SHIFTS[cmos.get(SETTINGS.verticalShift)];
    return keywordLine("TV", `${shift},${cmos.get(SETTINGS.interlace)}`);
  },
};

/** The kernel's own options, in the order in which *Status lists them. */
export function kernelOptions(): Option[] {
  return [
    numeric("Baud", SETTINGS.baud, 1),
    choice(SETTINGS.boot, { Boot: 1, NoBoot: 0 }),
    choice(SETTINGS.caps, { Caps: 4, NoCaps: 2, ShCaps: 1 }),
    numeric("Data", SETTINGS.dataFormat),
    numeric("Delay", SETTINGS.repeatDelay),
    numeric("DumpFormat", SETTINGS.dumpFormat),
    size("FontSize", SETTINGS.fontSize),
    ignore,
    numeric("Language", SETTINGS.language),
    choice(SETTINGS.loud, { Loud: 1, Quiet: 0 }),
    numericOrAuto("Mode", SETTINGS.mode, SETTINGS.autoMode),
    numericOrAuto("MonitorType", SETTINGS.monitorType, SETTINGS.monitorType),
    numeric("MouseStep", SETTINGS.mouseStep),
    numeric("MouseType", SETTINGS.mouseType),
    numeric("Print", SETTINGS.printerType),
    size("PrinterBufferSize", SETTINGS.printerBufferSize),
    size("RamFsSize", SETTINGS.ramDiscSize),
    numeric("Repeat", SETTINGS.repeatRate),
    size("RMASize", SETTINGS.rmaSize),
    size("ScreenSize", SETTINGS.screenSize),
    choice(SETTINGS.noScroll, { Scroll: 0, NoScroll: 1 }),
    size("SpriteSize", SETTINGS.spriteSize),
    numericOrAuto("Sync", SETTINGS.sync, SETTINGS.autoSync),
    size("SystemSize", SETTINGS.systemSize),
    television,
    numericOrAuto("WimpMode", SETTINGS.mode, SETTINGS.autoMode),
  ];
}
