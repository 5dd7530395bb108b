import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { thrownBy } from "./support.ts";

const machine = boot();

/** Every call in these programs has a label, which tells the frames apart. " ;; " ends a line. */
function callers(source) {
  const { detail } = thrownBy(() => machine.assembly(source.replaceAll(" ;; ", "\n")));
  return [...detail.matchAll(/called from &\w+ \((\w+)/g)].map(([, label]) => label).join(" ");
}

const CRASH = "MOV R0,#0 ;;  STR R0,[R0]";
const NESTED = "nested PUSH {LR} ;;  BL deeper ;;  POP {PC} ;; deeper PUSH {LR} ;;  POP {PC}";

describe("a backtrace", () => {
  it.each([
    [
      "passes over return addresses that earlier calls left where the locals now are",
      ` BL nested ;; top BL work ;;  END ;; work PUSH {LR} ;;  SUB SP,SP,#16 ;;  ${CRASH} ;; ${NESTED}`,
      "top",
    ],
    [
      "tells an earlier call of the same routine by where its return address lies",
      ` SUB SP,SP,#8 ;;  MOV R0,#0 ;;  BL work ;;  ADD SP,SP,#8 ;;  MOV R0,#1 ;; top BL work ;;  END
work PUSH {R4,LR} ;;  SUB SP,SP,#16 ;;  TEQ R0,#0 ;;  BNE crash ;;  ADD SP,SP,#16 ;;  POP {R4,PC} ;; crash ${CRASH}`,
      "top",
    ],
    [
      "passes over a link register whose call has come back",
      `top BL work ;;  END ;; leaf MOV PC,LR ;; work PUSH {LR} ;;  BL leaf ;;  ${CRASH}`,
      "top",
    ],
    [
      "counts each level of a recursion",
      ` MOV R0,#3 ;; top BL work ;;  END ;; work SUBS R0,R0,#1 ;;  STREQ R0,[R0] ;;  PUSH {LR} ;; again BL work ;;  POP {PC}`,
      "again again top",
    ],
    [
      "follows a call through a register, a table of branches and a push in a loop",
      `top BL outer ;;  END ;; outer PUSH {LR} ;;  ADR R1,inner ;;  MOV LR,PC ;; through MOV PC,R1 ;;  POP {PC}
inner PUSH {LR} ;;  MOV R0,#2 ;; more PUSH {R0} ;;  SUBS R0,R0,#1 ;;  BNE more ;;  ADD PC,PC,R0 ;;  NOP
case BL leaf ;; leaf ${CRASH}`,
      "case through top",
    ],
    [
      "goes on beyond a routine that keeps its return address in a register",
      `top BL outer ;;  END ;; outer PUSH {LR} ;;  BL inner ;;  POP {PC}
inner MOV R12,LR ;; last BL leaf ;;  MOV PC,R12 ;; leaf ${CRASH}`,
      "last top",
    ],
    [
      "does the same in 64-bit code",
      `.arch armv8-a ;; bl nested ;; top: bl work ;; swi OS_Exit
work: stp x29, x30, [sp, #-16]! ;; sub sp, sp, #32 ;; cbz x5, last ;; ret ;; last: bl leaf
leaf: mov x0, #0 ;; str x0, [x0]
nested: str x30, [sp, #-16]! ;; bl deeper ;; ldr x30, [sp], #16 ;; ret
deeper: str x30, [sp, #-16]! ;; ldr x30, [sp], #16 ;; ret`,
      "last top",
    ],
  ])("%s", (_, source, expected) => {
    expect(callers(source)).toBe(expected);
  });
});
