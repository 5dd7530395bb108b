// Directives about the program as a whole: its width, its entry and its end.
import type { Assembly, Bits } from "../assembly.ts";
import { FatalFault, Fault } from "../diagnostics.ts";
import { CONDITIONS, type Label } from "../statement.ts";
import { type Directive, type DirectiveContext, type Directives, IGNORED } from "./directive.ts";

export function declareBits(assembly: Assembly, bits: Bits): void {
  if (!assembly.instructionSet.widths.includes(bits)) {
    throw new FatalFault(
      `This cannot be ${bits}-bit code`,
      undefined,
      "A source has one instruction set: put BITS in its main file",
    );
  }
  assembly.declaredBits ??= bits;
  if (assembly.declaredBits !== bits) throw new Fault(`The source has already declared ${assembly.declaredBits} bits`);
}

/**
 * To ObjAsm, END is the end of the file. To a teaching simulator it is an instruction that stops the program, and
 * subroutines and data may follow it: we take it so when the rest of the file defines something that has been used.
 */
function end(context: DirectiveContext): void {
  const { input, linked } = context.assembly;
  if (input.inMainFile && !linked && isFollowedByAwaitedLabel(context)) context.reader.plantExit();
  else input.abandon("file");
}

function isFollowedByAwaitedLabel({ assembly, reader }: DirectiveContext): boolean {
  const { symbols } = assembly;
  const { lines, index } = assembly.input.frame;
  const isAwaited = ({ name }: Label): boolean => symbols.awaited.has(name) && !symbols.get(name);
  let next = Math.max(assembly.searchedAfterEnd, index);
  for (; next < lines.length && !reader.split(lines[next]).labels.some(isAwaited); next++) assembly.budget.work();
  assembly.searchedAfterEnd = next;
  return next < lines.length;
}

const THUMB: Directive = {
  run({ statement }) {
    throw new FatalFault(
      "Thumb code is not supported: these processors run only ARM code",
      statement.position,
      "Take this line out: most source in unified syntax is good ARM code too",
    );
  },
};

/** A source is the whole program, so there is nothing to import. The name is noted, for when it proves undefined. */
function importSymbol({ assembly, scanner }: DirectiveContext): void {
  const name = scanner.name();
  const strength = /\bWEAK\b/i.test(scanner.rest()) ? "weak" : "strong";
  if (name) assembly.imports.set(name, strength);
}

const THIRTY_TWO_BITS: Directive = { run: ({ assembly }) => declareBits(assembly, 32) };

const CONDITIONAL_ENDS = CONDITIONS.map((condition) => `END${condition}`).join(" ");

const CONDITION = new RegExp(`(${CONDITIONS.join("|")})\\b`, "iy");

/** Unified syntax has these before conditional instructions, for Thumb's sake. They make no ARM code. */
function ifThen({ assembly, scanner }: DirectiveContext): void {
  declareBits(assembly, 32);
  if (!scanner.match(CONDITION)) throw scanner.expected("a condition");
}

const IF_THEN_NAMES = "IT ITT ITE ITTT ITTE ITET ITEE ITTTT ITTTE ITTET ITTEE ITETT ITETE ITEET ITEEE";

export const PROGRAM_DIRECTIVES: Directives = {
  ENTRY: {
    run({ assembly, statement }) {
      if (assembly.entry) throw new Fault("The program already has an ENTRY", statement.position);
      assembly.entry = assembly.areas.current.here();
    },
  },
  END: { run: end },
  ".END": { run: ({ assembly }) => void assembly.input.abandon("file") },
  [CONDITIONAL_ENDS]: { run: ({ reader, statement }) => reader.plantExit(statement.operation?.slice(3)) },
  BITS: {
    run({ assembly, scanner }) {
      const position = scanner.start();
      const bits = assembly.count(scanner);
      if (bits !== 26 && bits !== 32 && bits !== 64)
        throw new Fault(`BITS must be 26, 32 or 64, not ${bits}`, position);
      declareBits(assembly, bits);
    },
  },
  "CODE32 ARM": THIRTY_TWO_BITS,
  "CODE16 THUMB .THUMB .THUMB_FUNC": THUMB,
  ".CODE": { run: (context) => (context.assembly.count(context.scanner) === 32 ? undefined : THUMB.run(context)) },
  "IMPORT EXTERN .EXTERN": { run: importSymbol },
  ".WEAK": { run: ({ assembly, scanner }) => scanner.each(() => assembly.imports.set(scanner.expectName(), "weak")) },
  "EXPORT GLOBAL KEEP STRONG .GLOBAL .GLOBL .LOCAL .HIDDEN .PROTECTED .INTERNAL .TYPE .SIZE": IGNORED,
  [IF_THEN_NAMES]: { run: ifThen },
  "TTL SUBT LEADR NOFP PROC ENDP FUNCTION ENDFUNC PRESERVE8 REQUIRE8": IGNORED,
  ".ARM .SYNTAX .ARCH .ARCH_EXTENSION .CPU .FPU .EABI_ATTRIBUTE .FILE .LOC .IDENT .FUNC .ENDFUNC": IGNORED,
  ".LIST .NOLIST .TITLE .SBTTL .EJECT .PSIZE": IGNORED,
  // These describe a function's frame, for a table that unwinds C++'s exceptions.
  ".FNSTART .FNEND .CANTUNWIND .SAVE .VSAVE .PAD .SETFP .MOVSP": IGNORED,
};
