import { syntaxError } from "../../kernel/errors.ts";
import { badNumber } from "../conversions/errors.ts";
import { readUnsigned } from "../conversions/read-unsigned.ts";

/** The numbers in a command's tail, which spaces or a comma separate. */
export function numbersIn(tail: string, most: number): number[] {
  const numbers: number[] = [];
  for (let rest = tail.trim(); rest !== ""; ) {
    if (numbers.length === most) throw syntaxError("Too many parameters");
    const { value, end } = readUnsigned(rest);
    if (!/^($|[ ,])/.test(rest.slice(end))) throw badNumber();
    numbers.push(value);
    rest = rest.slice(end).replace(/^ *,? */, "");
  }
  return numbers;
}
