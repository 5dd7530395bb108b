import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { run } from "./support.ts";

it("leaves Escape to a program that has a handler of its own", () => {
  const source = `DIM c% 3:P%=c%:[OPT 2:MOV PC,R14:]
    SYS "OS_ChangeEnvironment",9,c%,0 TO ,old%,value%
    SYS "OS_Byte",125:FOR i%=1 TO 9:NEXT:SYS "OS_Byte",126 TO ,seen%:PRINT ;seen%
    SYS "OS_ChangeEnvironment",9,old%,value%
    ON ERROR PRINT REPORT$:END
    SYS "OS_Byte",125:REPEAT UNTIL FALSE`;
  expect(run(source)).toBe("255\nEscape\n");
});

describe("a loop", () => {
  it.each([
    "REPEAT UNTIL FALSE",
    "WHILE TRUE:ENDWHILE",
    "FOR i%=0 TO 1:i%=0:NEXT",
    "GOTO 20",
    "REPEAT !&8728=1000:UNTIL FALSE",
    "DIM a(400,400):REPEAT a()=a().a():UNTIL FALSE",
  ])("is ended by Escape: %s", (loop) => {
    const machine = boot();
    machine.with((os) => os.callAfter(2, () => os.swi("OS_Byte", 125)));
    expect(machine.basic(`10 ON ERROR PRINT ;ERR;" ";REPORT$;" ";ERL:END\n20 ${loop}`)).toBe("17 Escape 20\n");
  });

  it("sees time pass, and a ticker that runs machine code", () => {
    const source = `DIM c% 63:P%=c%
      [OPT 2:.ticks EQUD 0:.tick STMFD R13!,{R0}:LDR R0,ticks:ADD R0,R0,#1:STR R0,ticks:LDMFD R13!,{R0}:MOV PC,R14:]
      T%=TIME:SYS "OS_CallEvery",1,tick,0
      REPEAT UNTIL !ticks>=5
      SYS "OS_RemoveTickerEvent",tick,0:PRINT ;TIME-T%>=5`;
    expect(run(source)).toBe("-1\n");
  });
});
