/** The one table of A64 instructions, searched by word for decoding and by mnemonic for encoding. */
import { controlForms } from "./encoding/control-forms.ts";
import { floatForms } from "./encoding/float-forms.ts";
import { type Form, type Instruction, Role } from "./encoding/form.ts";
import { integerForms } from "./encoding/integer-forms.ts";
import type { Operand } from "./encoding/operand.ts";
import { structureForms, transferForms } from "./encoding/transfer-forms.ts";
import { vectorForms } from "./encoding/vector-forms.ts";

/** A constant that is worked out when it is first wanted. */
function lazily<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= make();
    return value;
  };
}

const [INTEGER, CONTROL, TRANSFER, STRUCTURE, FLOAT, VECTOR] = [
  integerForms,
  controlForms,
  transferForms,
  structureForms,
  floatForms,
  vectorForms,
].map(lazily);

/** A program without SIMD never pays for building its thousands of forms. */
function groupOf(topByte: number): Form[] {
  // These are the top-level groups of the architecture manual, which bits 25-28 mostly tell apart.
  if ((topByte & 0x5e) === 0x1e) return FLOAT();
  if ((topByte & 0x0e) === 0x0e) return VECTOR();
  if ((topByte & 0xbe) === 0x0c) return STRUCTURE();
  if ((topByte & 0x0a) === 0x08) return TRANSFER();
  return (topByte & 0x1c) === 0x14 || topByte === 0 ? CONTROL() : INTEGER();
}

const BY_TOP_BYTE = lazily(() =>
  Array.from({ length: 0x100 }, (_, topByte) =>
    lazily(() => groupOf(topByte).filter(({ value, mask }) => (((value >>> 24) ^ topByte) & (mask >>> 24)) === 0)),
  ),
);

const candidatesFor = (word: number): Form[] => BY_TOP_BYTE()[word >>> 24]();

export const allForms = lazily(() =>
  [INTEGER, CONTROL, TRANSFER, STRUCTURE, FLOAT, VECTOR].flatMap((group) => group()),
);

export const formsByMnemonic: () => ReadonlyMap<string, readonly Form[]> = lazily(() => {
  const forms = new Map<string, Form[]>();
  for (const form of allForms()) {
    const namesakes = forms.get(form.mnemonic);
    if (namesakes) namesakes.push(form);
    else forms.set(form.mnemonic, [form]);
  }
  return forms;
});

function decodeAs(form: Form, word: number): Instruction | undefined {
  const operands: Operand[] = [];
  for (const field of form.fields) {
    const operand = field.decode(word);
    if (!operand) return undefined;
    operands.push(operand);
  }
  return { form, operands };
}

/** What the processor makes of a word. Undefined if it is no instruction. */
export function decode(word: number): Instruction | undefined {
  for (const form of candidatesFor(word)) {
    const instruction = (word & form.mask) === form.value && form.role === Role.Executed && decodeAs(form, word);
    if (instruction) return instruction;
  }
  return undefined;
}

/** The aliases whose fields a word fits, the best first. */
export function aliasesOf(word: number): Instruction[] {
  return candidatesFor(word)
    .filter((form) => (word & form.mask) === form.value && form.role === Role.Alias)
    .flatMap((form) => decodeAs(form, word) ?? []);
}

/** The word for these operands in one form, or else how many of them fit it. */
export function encodeAs(
  form: Form,
  operands: readonly Operand[],
  address: number,
): { word: number } | { fitting: number } {
  let word = form.value;
  const count = Math.min(operands.length, form.fields.length);
  for (let index = 0; index < count; index++) {
    const bits = form.fields[index].encode(operands[index], word, address);
    if (bits === undefined) return { fitting: index };
    word |= bits;
  }
  return operands.length === form.fields.length ? { word: word >>> 0 } : { fitting: count };
}

export function encode(mnemonic: string, operands: readonly Operand[], address: number): number | undefined {
  for (const form of formsByMnemonic().get(mnemonic) ?? []) {
    const result = encodeAs(form, operands, address);
    if ("word" in result) return result.word;
  }
  return undefined;
}
