import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { tokeniseProgram } from "../../../apps/basic/program/text-program.ts";
import { machineWith, run } from "./support.ts";

describe("memory", () => {
  it("is reached by indirection with the program's own rights", () => {
    expect(run("ON ERROR PRINT ;~ERR:END\n!&3800000=1")).toBe("80000002\n");
  });

  it("that is poked takes effect in code that has been compiled", () => {
    const source = `DIM c% 31:P%=c%:[OPT 2:MOV R1,#&10000:.again SUBS R1,R1,#1:.load MOV R0,#1:BNE again:MOV PC,R14:]
      FOR i%=1 TO 20:x=USR c%:NEXT:?load=2:PRINT ;x;USR c%`;
    expect(run(source)).toBe("12\n");
  });

  it("that is poked takes effect in code that an earlier program left compiled", () => {
    const machine = boot();
    const program = (
      value,
    ) => `DIM c% 31:c%!0=&E3A01801:c%!4=&E2511001:c%!8=&E3A0000${value}:c%!12=&1AFFFFFC:c%!16=&E1A0F00E
      FOR i%=1 TO 20:x=USR c%:NEXT:PRINT ;x`;
    expect([machine.basic(program(1)), machine.basic(program(2))]).toEqual(["1\n", "2\n"]);
  });

  it("is given back by strings and local arrays", () => {
    const source = `PROCuse(200):e%=END:FOR i%=1 TO 3000:PROCuse(i% MOD 200):NEXT:PRINT ;END-e%<30000:END
      DEF PROCuse(n%):LOCAL s$,a$():DIM a$(9):s$=STRING$(n%,"x"):a$()=LEFT$(s$,20):ENDPROC`;
    expect(run(source)).toBe("-1\n");
  });

  it("is not used up by strings that grow and are emptied in turn", () => {
    const source = `PROCgrow:e%=END:FOR round%=1 TO 200:PROCgrow:NEXT:PRINT ;END-e%<500:END
      DEF PROCgrow:a$="":FOR i%=1 TO 30:a$+="a":NEXT:b$="":FOR i%=1 TO 30:b$+="b":NEXT:ENDPROC`;
    expect(run(source)).toBe("-1\n");
  });

  it("may hold a program outside the application space, which PAGE can be set to", () => {
    const machine = machineWith({ next: "PRINT ;~PAGE" });
    const { bytes } = tokeniseProgram('x=1:PRINT ;~LOMEM;" ";PAGE=A%:CHAIN "next"');
    const address = machine.allocate(bytes.length);
    machine.memory.writeBytes(address, bytes);
    expect(machine.basic(`A%=${address}:PAGE=A%:RUN`)).toBe("8F00 -1\n8F00\n");
    expect(machine.memory.readBytes(address, bytes.length)).toEqual(bytes);
  });

  it("survives CLEAR in the middle of an expression", () => {
    expect(run("x=1+FNclear(2):PRINT ;x:END\nDEF FNclear(n):CLEAR:=5")).toBe("6\n");
  });
});

it("refuses whole-array arithmetic on a block whose sizes have been overwritten", () => {
  // The block of three reals is a size, a zero, a count and 15 bytes, and ends at the top of the heap.
  const withHeader = (size, count) =>
    run(`ON ERROR PRINT REPORT$:END\nDIM a(2):B%=END-28:!B%=${size}:B%!8=${count}:a()=a()+1:PRINT ;SUM a()`);
  expect(withHeader(3, 3)).toBe("3\n");
  expect(withHeader(3, 4)).toBe("Reference array incorrect\n");
  expect(withHeader(2 ** 30, 2 ** 30)).toBe("Reference array incorrect\n");
});
