/** Puts functions into WebAssembly's binary format, and makes them ready to call. */
import { ByteWriter } from "./byte-writer.ts";
import { Op, type Type } from "./opcodes.ts";

export const WASM_PAGE_SIZE = 0x10000;

export interface Signature {
  readonly parameters: readonly Type[];
  readonly results: readonly Type[];
}

export interface FunctionBody {
  readonly signature: Signature;
  /** The types of the locals after the parameters. */
  readonly locals: readonly Type[];
  readonly instructions: Uint8Array;
}

export type WasmFunction = (...operands: number[]) => number;

/** What a module's functions may use. */
export interface Imports {
  /** They are numbered from 0, and the module's own follow on. */
  readonly functions?: readonly { readonly signature: Signature; readonly run: CallableFunction }[];
  readonly memory?: WebAssembly.Memory;
  /** An indirect call gives the signature of the table's functions as TABLE_SIGNATURE. */
  readonly table?: { readonly signature: Signature; readonly functions: WebAssembly.Table };
}

export const TABLE_SIGNATURE = 0;

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;

// biome-ignore format: the order is the encoding
const enum Section { Type = 1, Import, Function, Export = 7, Code = 10 }

// biome-ignore format: the order is the encoding
const enum External { Function, Table, Memory }

// biome-ignore format: the order is the encoding
const enum Limits { Unbounded, Bounded, Shared = 3 }

interface Import {
  readonly value: WebAssembly.ImportValue;
  describe(out: ByteWriter): void;
}

/** Makes one module of some functions. V8 compiles each when it is first called. */
export function instantiate(bodies: readonly FunctionBody[], imports: Imports): WasmFunction[] {
  const { functions = [], table } = imports;
  const signatures = [...new Set([...(table ? [table] : []), ...functions, ...bodies].map((user) => user.signature))];
  const imported = listImports(imports, signatures);

  const out = new ByteWriter();
  out.bytes(HEADER);
  writeSection(out, Section.Type, signatures, (content, { parameters, results }) => {
    content.byte(FUNCTION_TYPE);
    content.sized(parameters);
    content.sized(results);
  });
  // Everything is named by its number, and is imported from a module that is named 0.
  writeSection(out, Section.Import, imported, (content, item, index) => {
    content.sized(nameOf(0));
    content.sized(nameOf(index));
    item.describe(content);
  });
  writeSection(out, Section.Function, bodies, (content, body) => content.unsigned(signatures.indexOf(body.signature)));
  writeSection(out, Section.Export, bodies, (content, _, index) => {
    content.sized(nameOf(index));
    content.byte(External.Function);
    content.unsigned(functions.length + index);
  });
  writeSection(out, Section.Code, bodies, writeCode);

  const values = Object.fromEntries(imported.map(({ value }, index) => [index, value]));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(out.view()), { 0: values });
  return bodies.map((_, index) => exports[index] as WasmFunction);
}

const nameOf = (number: number): number[] => Array.from(String(number), (digit) => digit.charCodeAt(0));

function listImports({ functions = [], memory, table }: Imports, signatures: readonly Signature[]): Import[] {
  const imported = functions.map(
    ({ signature, run }): Import => ({
      value: run,
      describe(out) {
        out.byte(External.Function);
        out.unsigned(signatures.indexOf(signature));
      },
    }),
  );
  if (memory) imported.push({ value: memory, describe: (out) => describeMemory(out, memory) });
  if (table) {
    const description = [External.Table, FUNCTION_REFERENCE, Limits.Unbounded, 0];
    imported.push({ value: table.functions, describe: (out) => out.bytes(description) });
  }
  return imported;
}

/** Stating the true size lets V8 see that fixed addresses, such as the registers', are in bounds. */
function describeMemory(out: ByteWriter, { buffer }: WebAssembly.Memory): void {
  const pages = buffer.byteLength / WASM_PAGE_SIZE;
  out.bytes([External.Memory, buffer instanceof SharedArrayBuffer ? Limits.Shared : Limits.Bounded]);
  out.unsigned(pages);
  out.unsigned(pages);
}

function writeSection<Item>(
  out: ByteWriter,
  section: Section,
  items: readonly Item[],
  write: (content: ByteWriter, item: Item, index: number) => void,
): void {
  const content = new ByteWriter();
  content.unsigned(items.length);
  for (const [index, item] of items.entries()) write(content, item, index);
  out.byte(section);
  out.sized(content.view());
}

function writeCode(out: ByteWriter, { locals, instructions }: FunctionBody): void {
  const declarations = new ByteWriter();
  declarations.unsigned(locals.length);
  for (const type of locals) {
    declarations.unsigned(1);
    declarations.byte(type);
  }
  out.unsigned(declarations.length + instructions.length + 1);
  out.bytes(declarations.view());
  out.bytes(instructions);
  out.op(Op.End);
}
