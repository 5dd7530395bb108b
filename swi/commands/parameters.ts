import { bufferOverflow } from "../../kernel/errors.ts";
import { LONGEST_TEXT } from "./guest-line.ts";

interface Parameter {
  /** As written, with any quotation marks. */
  text: string;
  start: number;
}

/** Splits a command's tail at spaces. A parameter that opens with a quotation mark runs to the one that closes it. */
export function splitParameters(tail: string): Parameter[] {
  return [...tail.matchAll(/"(?:[^"]|"")*"?|[^ ]+/g)].map((match) => ({ text: match[0], start: match.index }));
}

export function unquote(parameter: string): string {
  return parameter.startsWith('"') ? parameter.slice(1).replace(/"("?)/g, "$1") : parameter;
}

/** The first word of a tail, and what follows it and its spaces. */
export function splitFirstWord(tail: string): [word: string, rest: string] {
  const [, word, rest] = /^ *([^ ]*) *(.*)$/s.exec(tail) ?? [];
  return [word ?? "", rest ?? ""];
}

/** The same, where the word may be in quotation marks, as a file's name may. They are left on. */
export function splitFirstParameter(tail: string): [parameter: string, rest: string] {
  const [first, second] = splitParameters(tail);
  return [first?.text ?? "", second ? tail.slice(second.start) : ""];
}

/**
 * Replaces `%0` to `%9` with parameters, `%*n` with parameter n and all after it, and `%%` with `%`, as
 * OS_SubstituteArgs does. `unused` is the rest of the tail, after the last parameter that the template uses.
 */
export function substituteArguments(template: string, tail: string): { text: string; unused: string } {
  const parameters = splitParameters(tail);
  const from = (index: number): string => (index < parameters.length ? tail.slice(parameters[index].start) : "");
  let firstUnused = 0;
  let inserted = 0;
  const result = template.replace(/%(?:%|(\*?)(\d))/g, (_, star?: string, digit?: string) => {
    if (digit === undefined) return "%";
    const index = Number(digit);
    firstUnused = Math.max(firstUnused, star ? parameters.length : index + 1);
    const text = star ? from(index) : (parameters.at(index)?.text ?? "");
    inserted += text.length;
    if (inserted > LONGEST_TEXT) throw bufferOverflow();
    return text;
  });
  return { text: result, unused: from(firstUnused) };
}
