import { boot, OsError } from "swibox/testing";
import { expect, it } from "vitest";
import { entriesOf } from "../../../swi/c-library/chunks.ts";
import { seededRandom } from "../../support/random.ts";

/** These run whatever their arguments point to, or wait for keys, so that anything at all may follow. */
const UNBOUNDED = /swi|jmp|sort|search|_main|_kernel_(init|moduleinit|entermodule|os)|system|Handler|gets|getc|scanf/;

/** Joins the library, puts the words at Arguments in R0 to R3, and calls the entry whose offset follows them. */
const PROGRAM = `
        B       Start
Arguments DCD   0, 0, 0, 0, 0
Start   ADR     r0, Stubs
        MOV     r1, #&10000
        MOV     r2, #&30000
        MOV     r4, #0
        MVN     r5, #0
        MOV     r6, #0
        SWI     SharedCLibrary_LibInitAPCS_R
        MOV     r4, r0
        ADR     r0, InitBlock
        B       Vectors
Offer   ADR     r0, Main
        MOV     pc, lr
Main    ADR     ip, Arguments
        LDMIA   ip, {r0-r4}
        ADR     ip, Vectors
        MOV     lr, pc
        ADD     pc, ip, r4
        SWI     OS_Exit
Stubs   DCD     1, Vectors, Ansi, &9000, &931C, 2, Ansi, Last, &931C, &9E64, -1
InitBlock DCD   0, Language, Vectors
Language DCD    20, 0, 0, 0, Offer
Vectors SPACE   4 * 48
Ansi    SPACE   4 * 185
Last    DCB     "%s%n%9999999999d%.*f", 0
`;

it("answers wild arguments with RISC OS errors", () => {
  const machine = boot({ timeout: 5 });
  machine.assembly(PROGRAM.replace("B       Start", "SWI OS_Exit"));
  const image = machine.memory.readBytes(0x8000, 0x500);
  const words = new Uint32Array(image.buffer);
  // The first word becomes "B Start" again.
  words[0] = 0xea000004;
  const format = 0x8000 + Buffer.from(image).indexOf("%s%n");
  const values = [0, 1, -1, 0x7fffffff, format, 0x9320, 0x9348, 0x20000, 0x1000000];
  const random = seededRandom(1);
  const wild = () => random.pick(values);

  const names = [...entriesOf(1), ...entriesOf(2)];
  let errors = 0;
  for (const [index, name] of names.entries()) {
    for (let round = 0; round < 2 && !UNBOUNDED.test(name); round++) {
      words.set([wild(), wild(), wild(), wild(), 4 * index], 1);
      machine.memory.writeBytes(0x8000, image);
      try {
        machine.command("Go");
      } catch (error) {
        expect(error, name).toBeInstanceOf(OsError);
        errors++;
      }
      expect(machine.log, name).toBe("");
    }
  }
  expect(errors).toBeGreaterThan(20);
  expect(errors).toBeLessThan(200);
});
