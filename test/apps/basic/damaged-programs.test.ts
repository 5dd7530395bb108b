import fc from "fast-check";
import { boot, MachineStopped, OsError } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { tokeniseProgram } from "../../../apps/basic/program/text-program.ts";
import { errorOf } from "../../support/errors.ts";
import { machineWith } from "./support.ts";

describe("a damaged tokenised program", () => {
  const { bytes } = tokeniseProgram(`DIM a(3),s$(2),c% 99:a()=1,2:P%=c%:[OPT 2:MOV R0,#1:MOV PC,R14:]
    FOR i%=1 TO 2:READ s$(i%):PROCp(a(),s$(i%)):NEXT:ON 2 GOSUB 50,50:PRINT USR c%,EVAL("FNf(2)"):END
    DEF PROCp(v(),RETURN t$):LOCAL w():DIM w(3):w()=v()*2:MID$(t$,2)="x":ENDPROC
    DEF FNf(n):WHILE n<5:n+=1:ENDWHILE:=n
    CASE i% OF
    WHEN 3:RETURN
    ENDCASE
    DATA one,"two"`);

  it("that is cut short is a bad program", () => {
    const machine = machineWith({ prog: bytes.subarray(0, 100) });
    expect(errorOf(() => machine.command("BASIC -quit prog"))).toEqual([0, "Bad program"]);
  });

  it("gives a RISC OS error at worst", () => {
    const machine = boot({ timeout: 0.1 });
    const change = fc.tuple(fc.nat(bytes.length - 1), fc.nat(255));
    const survives = fc.property(fc.array(change, { minLength: 1, maxLength: 3 }), (changes) => {
      const damaged = bytes.slice();
      for (const [offset, byte] of changes) damaged[offset] = byte;
      try {
        machine.with((os) => os.files.write("prog", damaged));
        machine.command("BASIC -quit prog");
      } catch (error) {
        if (!(error instanceof OsError || error instanceof MachineStopped)) throw error;
      }
      expect(machine.log).toBe("");
    });
    fc.assert(survives, { seed: 1, numRuns: 150 });
  });
});
