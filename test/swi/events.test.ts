import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { errorOf } from "../support/errors.ts";

/** Counts its calls at R12, and keeps its PSR in the word after. */
const COUNTER = `
routine STMFD R13!,{R0}\n LDR R0,[R12]\n ADD R0,R0,#1\n STR R0,[R12]\n MOV R0,PC\n STR R0,[R12,#4]\n LDMFD R13!,{R0}\n MOV PC,R14
count DCD 0,0`;

function counting() {
  const machine = boot();
  const { routine, count } = machine.load(COUNTER).symbols;
  return {
    machine,
    args: [routine, count],
    calls: () => machine.memory.readWord(count),
    modeAndMask: () => machine.memory.readWord(count + 4) & 0x08000003,
  };
}

describe("events", () => {
  it("are offered only while enables outnumber disables", () => {
    const { machine, args, calls } = counting();
    machine.swi("OS_Claim", 0x10, ...args);
    const callsAfterEvent = () => machine.swi("OS_GenerateEvent", 9) && calls();
    expect(callsAfterEvent()).toBe(0);
    expect([machine.swi("OS_Byte", 14, 9)[1], machine.swi("OS_Byte", 14, 9)[1]]).toEqual([0, 1]);
    expect(machine.swi("OS_Byte", 13, 9)[1]).toBe(2);
    expect(callsAfterEvent()).toBe(1);
    machine.swi("OS_Byte", 13, 9);
    expect(callsAfterEvent()).toBe(1);
  });

  it("OS_GenerateEvent leaves the carry flag alone", () => {
    const source = ` MOV R0,#9\n CMN R0,#0\n SWI OS_GenerateEvent\n SWICC 256+"0"\n CMP R0,#0\n SWI OS_GenerateEvent\n SWICS 256+"1"`;
    expect(boot().assembly(source)).toBe("01");
  });

  it("vsync comes 50 times a second, in IRQ mode", () => {
    const { machine, args, calls, modeAndMask } = counting();
    machine.swi("OS_Claim", 0x10, ...args);
    machine.swi("OS_Byte", 14, 4);
    machine.wait(100);
    expect([calls(), modeAndMask()]).toEqual([50, 0x08000002]);
  });

  it("reach the event handler, which may ask for a callback", () => {
    const source = ` MOV R0,#10\n ADR R1,event\n SWI OS_ChangeEnvironment\n ADR R0,buffer\n ADR R1,callback\n SWI OS_CallBack
      MOV R0,#14\n MOV R1,#9\n SWI OS_Byte\n MOV R0,#9\n SWI OS_GenerateEvent\n SWI 256+"."\n SWI OS_Exit
event MOV R12,#1\n MOV PC,R14
callback SWI 256+"C"\n ADR R14,buffer\n LDMIA R14,{R0-R14}^\n MOV R0,R0\n LDR R14,[R14,#60]\n MOVS PC,R14
buffer % 68`;
    expect(boot().assembly(source)).toBe("C.");
  });
});

describe("tickers", () => {
  it("OS_CallAfter calls once, in IRQ mode, when the whole delay has passed", () => {
    const { machine, args, calls, modeAndMask } = counting();
    machine.swi("OS_CallAfter", 10, ...args);
    machine.wait(10);
    expect(calls()).toBe(0);
    machine.wait(50);
    expect([calls(), modeAndMask()]).toEqual([1, 0x08000002]);
  });

  it("OS_CallEvery calls every R0+1 centiseconds, until it is removed", () => {
    const { machine, args, calls } = counting();
    machine.swi("OS_CallEvery", 9, ...args);
    machine.wait(100);
    machine.swi("OS_RemoveTickerEvent", ...args);
    machine.wait(100);
    expect(calls()).toBe(10);
    expect(errorOf(() => machine.swi("OS_CallEvery", 0, ...args))).toEqual([0x1e5, "Invalid time interval"]);
  });

  it("TickerV is called every centisecond, as the monotonic time counts them", () => {
    const { machine, args, calls } = counting();
    machine.swi("OS_Claim", 0x1c, ...args);
    const [before] = machine.swi("OS_ReadMonotonicTime");
    machine.wait(25);
    expect([calls(), machine.swi("OS_ReadMonotonicTime")[0] - before]).toEqual([25, 25]);
  });
});

describe("callbacks", () => {
  const program = (
    middle,
  ) => ` SWI OS_EnterOS\n ADR R0,routine\n MOV R1,#"B"\n SWI OS_AddCallBack\n SWI 256+"A"\n ${middle}
    SWI OS_LeaveOS\n SWI 256+"C"\n SWI OS_Exit
routine STMFD R13!,{R0,R14}\n MOV R0,R12\n SWI OS_WriteC\n LDMFD R13!,{R0,PC}`;

  it("wait for the return to user mode", () => {
    expect(boot().assembly(program(""))).toBe("ABC");
  });

  it("can be removed", () => {
    expect(boot().assembly(program("SWI OS_RemoveCallBack"))).toBe("AC");
  });

  it("run after an interrupt, in a program that calls no SWI", () => {
    const source = ` MOV R0,#2\n ADR R1,ticker\n SWI OS_CallAfter\nloop LDR R0,flag\n CMP R0,#0\n BEQ loop\n AND R0,R0,#3\n ADD R0,R0,#"0"\n SWI OS_WriteC\n SWI OS_Exit
ticker MOV R2,R14\n ADR R0,callback\n SWI OS_AddCallBack\n MOV PC,R2
callback MOV R0,PC\n STR R0,flag\n MOV PC,R14\nflag DCD 0`;
    expect(boot().assembly(source)).toBe("3");
  });

  it("the CallBack handler is entered after the SWI that follows OS_SetCallBack", () => {
    const source = ` ADR R0,buffer\n ADR R1,handler\n SWI OS_CallBack\n SWI OS_SetCallBack\n SWI 256+"A"\n SWI 256+"B"
handler SWI 256+"C"\n SWI OS_Exit\nbuffer % 68`;
    expect(boot().assembly(source)).toBe("AC");
  });

  it("the default CallBack handler just carries on", () => {
    expect(boot().assembly(' MOV R0,#"K"\n SWI OS_SetCallBack\n SWI OS_WriteC')).toBe("K");
  });
});

it.each(["OS_CallAfter", "OS_AddCallBack"])("%s allows 1,000 routines to wait", (swi) => {
  const { machine, args } = counting();
  const add = (os) => (swi === "OS_CallAfter" ? os.swi(swi, 100, ...args) : os.swi(swi, ...args));
  machine.with((os) => {
    for (let count = 0; count < 1000; count++) add(os);
    expect(errorOf(() => add(os))[0]).toBe(0x1e3);
  });
});
