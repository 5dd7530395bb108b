// Directives that put bytes in an area.
import type { Assembly } from "../assembly.ts";
import { Fault } from "../diagnostics.ts";
import { floatBits, readFloat } from "../floats.ts";
import type { Scanner } from "../scanner.ts";
import { at } from "../symbols.ts";
import { text } from "../values.ts";
import type { Directive, DirectiveContext, Directives } from "./directive.ts";

const LARGEST_ALIGNMENT = 1 << 24;

function numbers(size: number, dataAlignment = 1): Directive {
  return {
    dataAlignment,
    run({ assembly, scanner }) {
      if (scanner.dialect === "gnu" && scanner.atEnd()) return;
      scanner.each(() => readNumber(assembly, scanner, size));
    },
  };
}

function readNumber(assembly: Assembly, scanner: Scanner, size: number): void {
  // GNU's assembler takes an operand that is left out, as after a last comma, for zero.
  if (scanner.dialect === "gnu" && (scanner.atEnd() || scanner.peek() === ",")) {
    assembly.areas.current.reserve(size);
    return;
  }
  const quantity = assembly.quantity(scanner);
  const value = size === 1 ? assembly.symbols.settled(quantity.expression) : undefined;
  if (typeof value === "string") assembly.areas.current.append(value);
  else assembly.emit(size, quantity);
}

function floats(size: number, dataAlignment = 1): Directive {
  return {
    dataAlignment,
    run: ({ assembly: { areas, instructionSet }, scanner }) =>
      scanner.each(() => {
        const bits = at(scanner.start(), () => floatBits(readFloat(scanner), size, instructionSet.highWordFirst));
        areas.current.repeat(1, size, bits);
      }),
  };
}

function strings(terminator: string): Directive {
  return {
    dataAlignment: 1,
    run: ({ assembly, scanner }) =>
      scanner.each(() => {
        // Strings with no comma between them are one.
        do assembly.areas.current.append(assembly.valueNow(scanner, text));
        while (scanner.peek() === '"');
        assembly.areas.current.append(terminator);
      }),
  };
}

/** Reads the next of some optional operands. */
function optional<T>({ scanner }: DirectiveContext, read: () => T): T | undefined {
  return scanner.accept(",") && scanner.peek() !== "," ? read() : undefined;
}

function optionalCount(context: DirectiveContext): number | undefined {
  return optional(context, () => context.assembly.count(context.scanner));
}

function unitSize(context: DirectiveContext): number {
  const position = context.scanner.start();
  const size = optionalCount(context) ?? 1;
  if (![1, 2, 4, 8].includes(size)) throw new Fault(`The size must be 1, 2, 4 or 8, not ${size}`, position);
  return size;
}

/** `length {,value {,size of the value}}` */
function fill(context: DirectiveContext): void {
  const { assembly, scanner } = context;
  const position = scanner.start();
  const length = assembly.count(scanner);
  const value = optional(context, () => assembly.quantity(scanner));
  const size = unitSize(context);
  if (length % size) throw new Fault(`The length must be a multiple of ${size}`, position);
  assembly.areas.current.repeat(length / size, size, value?.fitted(8 * size) ?? 0n);
}

/** `count {,size {,value}}`. Only four bytes of the value count. */
function gnuFill(context: DirectiveContext): void {
  const { assembly, scanner } = context;
  const count = assembly.count(scanner);
  const size = unitSize(context);
  const value = optional(context, () => assembly.quantity(scanner).value()) ?? 0n;
  assembly.areas.current.repeat(count, size, BigInt.asUintN(8 * Math.min(size, 4), value));
}

export function checkBoundary(boundary: number, position: number): number {
  if (boundary >= 1 && boundary <= LARGEST_ALIGNMENT && (boundary & (boundary - 1)) === 0) return boundary;
  throw new Fault(`Cannot align to ${boundary} bytes: it must be a power of two, up to ${LARGEST_ALIGNMENT}`, position);
}

/** `{boundary {,offset {,padding}}}`, from the start of the area. */
function align(context: DirectiveContext): void {
  const { assembly, scanner } = context;
  const area = assembly.areas.current;
  const position = scanner.start();
  const boundary = scanner.atEnd() || scanner.peek() === "," ? 4 : checkBoundary(assembly.count(scanner), position);
  const offset = optional(context, () => assembly.quantity(scanner).word());
  const padding = optional(context, () => assembly.quantity(scanner).fitted(8));
  area.repeat(area.paddingTo(boundary, offset), 1, padding ?? 0n);
}

/** `{boundary {,padding {,most to skip}}}` */
function gnuAlign(toBoundary: (operand: number) => number): Directive {
  return {
    run(context) {
      const { assembly, scanner } = context;
      const area = assembly.areas.current;
      const position = scanner.start();
      const boundary = scanner.atEnd() ? 4 : checkBoundary(toBoundary(assembly.count(scanner)), position);
      const padding = optional(context, () => assembly.quantity(scanner).fitted(8));
      const length = area.paddingTo(boundary);
      area.alignment = Math.max(area.alignment, boundary);
      if (length > (optionalCount(context) ?? length)) return;
      const words = padding === undefined && area.attributes.code ? length >> 2 : 0;
      area.repeat(length - 4 * words, 1, padding ?? 0n);
      area.repeat(words, 4, BigInt(assembly.instructionSet.noOperation));
    },
  };
}

export const DATA_DIRECTIVES: Directives = {
  "DCB = EQUB EQUS .BYTE .DC.B": numbers(1),
  DCW: numbers(2, 2),
  "DCWU EQUW .HWORD .SHORT .2BYTE .DC.W": numbers(2),
  "DCD & DCI .INST": numbers(4, 4),
  "DCDU EQUD .WORD .LONG .INT .4BYTE .DC.L": numbers(4),
  DCQ: numbers(8, 4),
  "DCQU .QUAD .XWORD .DWORD .8BYTE": numbers(8),
  DCFS: floats(4, 4),
  "DCFSU .FLOAT .SINGLE": floats(4),
  DCFD: floats(8, 4),
  "DCFDU .DOUBLE": floats(8),
  ".ASCII": strings(""),
  ".ASCIZ .STRING": strings("\0"),
  "% SPACE FILL .SPACE .SKIP .ZERO": { dataAlignment: 1, run: fill },
  ".FILL": { dataAlignment: 1, run: gnuFill },
  ALIGN: { run: align },
  ".ALIGN .P2ALIGN": gnuAlign((power) => 2 ** power),
  ".EVEN": { run: ({ assembly }) => assembly.areas.current.align(2) },
  ".BALIGN": gnuAlign((bytes) => bytes || 1),
  "LTORG .LTORG .POOL": { run: ({ reader }) => reader.placePool() },
};
