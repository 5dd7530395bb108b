import { unknownSwiName } from "../../kernel/errors.ts";
import { fillBuffer, readName } from "../../kernel/guest-text.ts";
import type { SwiDefinition } from "../../kernel/module.ts";
import { KERNEL_SWI_LIMIT, type ModuleList, X_BIT } from "../../kernel/module-list.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { SWI_NUMBER_MASK, Swi } from "../../kernel/numbers/swis.ts";
import { GuestModule } from "../modules/guest-module.ts";

function plainName(modules: ModuleList, number: number): string {
  if (number >= KERNEL_SWI_LIMIT) return modules.swiName(number) ?? "User";
  if (number < Swi.OS_WriteI) return modules.swiName(number) ?? "OS_Undefined";
  const code = number - Swi.OS_WriteI;
  const printable = code >= Ascii.Space && code < Ascii.Delete;
  return printable ? `OS_WriteI+"${String.fromCharCode(code)}"` : `OS_WriteI+${code}`;
}

export function swiNameOf(modules: ModuleList, number: number): string {
  return (number & X_BIT ? "X" : "") + plainName(modules, number & SWI_NUMBER_MASK & ~X_BIT);
}

/** Asks each module that may name its SWIs with code. Traces do not, as they must not run guest code. */
function decoded<Answer>(modules: ModuleList, ask: (module: GuestModule) => Answer | undefined): Answer | undefined {
  for (const module of modules.all.toReversed()) {
    const answer = module instanceof GuestModule ? ask(module) : undefined;
    if (answer !== undefined) return answer;
  }
  return undefined;
}

function numberOf(modules: ModuleList, name: string): number | undefined {
  const decode = (text: string): number | undefined => decoded(modules, (module) => module.decodeSwiName(text));
  const number = modules.swiNumber(name) ?? decode(name);
  if (number !== undefined || !name.startsWith("X")) return number;
  const plain = decode(name.slice(1));
  return plain && plain | X_BIT;
}

export function swiNameSwis(modules: ModuleList): Record<string, SwiDefinition<undefined>> {
  return {
    SWINumberToString: {
      number: 0x38,
      summary: "Writes a SWI's name; the length counts its terminator",
      in: { number: "hex", buffer: "address", size: "uint" },
      out: { length: [2, "uint"] },
      run({ r, os }) {
        const plain = decoded(modules, (module) => module.decodeSwiNumber(r[0] & SWI_NUMBER_MASK & ~X_BIT));
        const name = plain === undefined ? swiNameOf(modules, r[0]) : `${r[0] & X_BIT ? "X" : ""}${plain}`;
        fillBuffer(os.memory, r[1], r[2], name);
        r[2] = name.length + 1;
      },
    },
    SWINumberFromString: {
      summary: "Gives the number of a named SWI",
      in: { name: [1, "string"] },
      out: { number: "hex" },
      run({ r, os }) {
        const name = readName(os.memory, r[1]);
        const number = numberOf(modules, name);
        if (number === undefined) throw unknownSwiName(name);
        r[0] = number;
      },
    },
  };
}
