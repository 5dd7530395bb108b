import { badReason, OsError } from "../../kernel/errors.ts";
import { writeTruncated } from "../../kernel/guest-text.ts";
import { defineModule, type ModuleDefinition, type SwiDefinition } from "../../kernel/module.ts";
import { TIME_ZONE_NAME } from "../conversions/date-format.ts";
import { readTime, setClock } from "../conversions/five-byte-time.ts";
import {
  bitTable,
  byteTable,
  Collator,
  digitValue,
  lowerCase,
  PROPERTIES,
  unaccented,
  upperCase,
  withControl,
} from "./alphabet.ts";
import { LATIN1, UK } from "./country.ts";
import { GuestConstants } from "./guest-constants.ts";
import { timeSwis, writeOrdinals } from "./territory-time.ts";

type Swi = SwiDefinition<GuestConstants>;

const CURRENT_TERRITORY = 0xffffffff;
const LEFT_TO_RIGHT_AND_DOWN = 0;

/** From territory 1 upwards. */
const TERRITORY_NAMES = [
  "UK",
  "Master",
  "Compact",
  "Italy",
  "Spain",
  "France",
  "Germany",
  "Portugal",
  "Esperanto",
  "Greece",
  "Sweden",
  "Finland",
  "Unused",
  "Denmark",
  "Norway",
  "Iceland",
  "Canada1",
  "Canada2",
  "Canada",
  "Turkey",
  "Arabic",
  "Ireland",
  "Hong Kong",
];

const ALPHABET_NAMES: Record<number, string | undefined> = {
  100: "BFont",
  101: "Latin1",
  102: "Latin2",
  103: "Latin3",
  104: "Latin4",
  107: "Greek",
  108: "Hebrew",
};

/** In the order of Territory_ReadSymbols's reason codes, which is that of C's `struct lconv`, then a list separator. */
const SYMBOLS = [".", ",", "\x03", "GBP ", "\xa3", ".", " ", "\x03", "", "-", 2, 2, 1, 0, 1, 0, 1, 1, ";"];

const unknownTerritory = (): OsError => new OsError(0x190, "Unknown territory number");
const unknownAlphabet = (): OsError => new OsError(0x191, "Unknown alphabet number");
const territoryNotPresent = (): OsError => new OsError(0x192, "Territory not present");
const unknownProperty = (): OsError => new OsError(0, "Unknown character property");

const isUk = (territory: number): boolean => territory === UK || territory === CURRENT_TERRITORY;

function forUkOnly(swi: Swi): Swi {
  return {
    ...swi,
    run(call) {
      if (!isUk(call.r[0])) throw territoryNotPresent();
      return swi.run(call);
    },
  };
}

/** A call whose answer is a number, or the address of some bytes. */
function enquiry(summary: string, answer: (r: Uint32Array) => number | string): Swi {
  return {
    summary,
    in: { territory: "int" },
    out: { answer: "hex" },
    run({ r, state }) {
      const value = answer(r);
      r[0] = typeof value === "number" ? value : state.addressOf(value);
    },
  };
}

function naming(summary: string, nameOf: (number: number) => string | undefined, unknown: () => OsError): Swi {
  return {
    summary,
    in: { number: "int", buffer: "address", size: "uint" },
    run({ r, os }) {
      const name = nameOf(r[0]);
      if (name === undefined) throw unknown();
      writeTruncated(os.memory, r[1], r[2], name);
    },
  };
}

function otherTerritories(summary: string): Swi {
  return {
    summary,
    unsupported: "Territories other than the UK",
    run() {
      throw new OsError(0x192, "Territories other than the UK are not supported");
    },
  };
}

/** The UK's alphabet and keyboard are the only ones, so there is only the territory to check. */
const selection = (summary: string): Swi => ({ summary, in: { territory: "int" }, run() {} });

function managerSwis(): Record<string, Swi> {
  return {
    Number: { ...enquiry("Gives the current territory: 1, the UK", () => UK), in: {} },
    Register: otherTerritories("Adds a territory"),
    Deregister: otherTerritories("Removes a territory"),
    NumberToName: naming(
      "Writes a territory's name",
      (territory) => TERRITORY_NAMES[(isUk(territory) ? UK : territory) - 1],
      unknownTerritory,
    ),
    Exists: {
      summary: "Sets Z if a territory is present",
      in: { territory: "int" },
      run({ r, flags }) {
        flags.z = isUk(r[0]);
      },
    },
    AlphabetNumberToName: naming("Writes an alphabet's name", (alphabet) => ALPHABET_NAMES[alphabet], unknownAlphabet),
    SelectAlphabet: forUkOnly(selection("Selects a territory's alphabet")),
    SetTime: {
      summary: "Sets the clock from a five-byte time",
      in: { time: "address" },
      run: ({ r, os }) => setClock(os, readTime(os.memory, r[0])),
    },
    ReadCurrentTimeZone: {
      summary: "Gives the time zone's name, and its offset from UTC",
      out: { name: "string", offset: "int" },
      run: ({ r, state }) => r.set([state.addressOf(TIME_ZONE_NAME), 0]),
    },
    ConvertTimeToUTCOrdinals: {
      summary: "Splits a five-byte time into nine words",
      in: { time: [1, "address"], ordinals: "address" },
      run: writeOrdinals,
    },
  };
}

function textSwis(): Record<string, Swi> {
  const collator = new Collator();
  return {
    Alphabet: { ...enquiry("Gives the alphabet's number", () => LATIN1), number: 0x12 },
    AlphabetIdentifier: enquiry("Gives the alphabet's name", () => "Latin1"),
    SelectKeyboardHandler: selection("Selects a territory's keyboard"),
    WriteDirection: enquiry("Gives the direction of writing", () => LEFT_TO_RIGHT_AND_DOWN),
    CharacterPropertyTable: enquiry("Gives 256 bits, set for the characters with the property in R1", (r) => {
      if (r[1] >= PROPERTIES.length) throw unknownProperty();
      return bitTable(PROPERTIES[r[1]]);
    }),
    LowerCaseTable: enquiry("Gives a table of each character in lower case", () => byteTable(lowerCase)),
    UpperCaseTable: enquiry("Gives a table of each character in upper case", () => byteTable(upperCase)),
    ControlTable: enquiry("Gives a table of each character with Ctrl", () => byteTable(withControl)),
    PlainTable: enquiry("Gives a table of each character without its accent", () => byteTable(unaccented)),
    ValueTable: enquiry("Gives a table of each character's value as a digit", () => byteTable(digitValue)),
    RepresentationTable: enquiry("Gives the sixteen hexadecimal digits", () => "0123456789ABCDEF"),
    Collate: {
      summary: "Compares two strings in dictionary order",
      in: { territory: "int", first: "string", second: "string", flags: "hex" },
      out: { order: "int" },
      run({ r, flags, os }) {
        const [first, second] = [r[1], r[2]].map((text) => collator.key(os.memory.readString(text, "zero"), r[3]));
        Object.assign(flags, { n: first < second, z: first === second, c: first >= second });
        r[0] = Number(first > second) - Number(first < second);
      },
    },
    ReadSymbols: enquiry("Gives the rule for writing numbers or money that R1 names", (r) => {
      if (r[1] >= SYMBOLS.length) throw badReason();
      return SYMBOLS[r[1]];
    }),
    NameToNumber: {
      number: 0x20,
      summary: "Gives the number of a named territory, or 0",
      in: { territory: "int", name: "string" },
      out: { number: "int" },
      run({ r, os }) {
        const wanted = os.memory.readString(r[1]).toLowerCase();
        r[0] = TERRITORY_NAMES.findIndex((name) => name.toLowerCase() === wanted) + 1;
      },
    },
    TransformString: {
      summary: "Makes a string whose byte order is the order of Territory_Collate",
      in: { territory: "int", buffer: "address", text: "string", size: "uint" },
      out: { length: "uint" },
      run({ r, os }) {
        const key = collator.key(os.memory.readString(r[2], "zero"), 0);
        if (key.length < r[3]) os.memory.writeText(r[1], `${key}\0`);
        r[0] = key.length;
      },
    },
  };
}

export function createTerritoryManager(): ModuleDefinition<GuestConstants> {
  const ukSwis = Object.entries({ ...timeSwis(), ...textSwis() }).map(([name, swi]) => [name, forUkOnly(swi)] as const);
  return defineModule({
    title: "TerritoryManager",
    version: "0.18",
    help: "The UK's conventions for dates, letters, sorting and money.",
    swiBase: 0x43040,
    swiPrefix: "Territory",
    init: ({ os }) => new GuestConstants(os),
    swis: { ...managerSwis(), ...Object.fromEntries(ukSwis) },
    commands: {
      Territories: {
        help: "*Territories shows the number and name of each territory that is present.",
        syntax: "*Territories",
        maxArgs: 0,
        run: ({ os }) => os.print(`${UK} UK\n`),
      },
    },
  });
}
