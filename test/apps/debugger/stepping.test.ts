import { boot } from "swibox/testing";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { errorOf } from "../../support/errors.ts";
import { DOUBLE_64, debug, SUM } from "./support.ts";

const machine = boot();
const placeIn = (text) => /^(\w{8}) </m.exec(text)?.[1].replace(/^0+/, "");
const places = (...args) => debug(machine, ...args).map(placeIn);

afterEach(() => {
  machine.type("Y").command("BreakClr");
  machine.command("WatchClr");
});

describe("a stopped program", () => {
  it("steps into, over and out of calls", () => {
    expect(places(SUM, "Step 2", "s", "n", "", "", "Step 4", "o", "o", "c")).toEqual([
      "8000",
      "8008",
      "801C",
      "8020",
      "8024",
      "8028",
      "8038",
      "8028",
      "800C",
      undefined,
    ]);
  });

  it("shows what each step changed, and the next source line", () => {
    const [, , second, , last] = debug(machine, SUM, "s", "s", "n", "c");
    expect(second).toMatch(/^ {2}R2 = 00000003\n00008008 < BL {6}&0000801C +\S*prog.s:3: BL {6}sum\n$/);
    expect(last).toBe("7");
  });

  it("steps over a recursive call to the same frame, and over text that follows a call", () => {
    const source = ` MOV R0,#3\n BL down\n BL say\n DCB "abc",0\n SWI OS_Exit
down STMFD R13!,{R14}\n SUBS R0,R0,#1\n BLNE down\n LDMFD R13!,{PC}\nsay ADD R14,R14,#4\n MOV PC,R14\n`;
    const printed = debug(machine, source, "Step 4", "n", "s", "n", "c");
    expect(printed.map(placeIn)).toEqual(["8000", "801C", "8020", "8008", "8010", undefined]);
    expect(printed[2]).not.toContain("R13 =");
  });

  it("stops at a label each time round, in RISC OS's words", () => {
    const printed = debug(machine, SUM, "BreakSet fetch", "c", "c", "Backtrace", "BreakClr fetch", "c");
    expect(printed[2]).toMatch(/^Stopped at break point set at &00008038\nRegister dump \(stored at &\w{8}\) is:\n/);
    expect(printed[3]).toContain("R0  = 00000001 R1  = 00008044 R2  = 00000002 R3  = 00000001\n");
    expect(printed[3]).toContain("R15 = 20008038\nMode USR flags set: nzCvif\n");
    expect(printed[4].match(/&\w+ \([^,]+/g)).toEqual(["&00008038 (fetch", "&00008024 (loop", "&00008008 (start+8"]);
  });

  it("names the label that a slip was meant for", () => {
    expect(debug(machine, SUM, "BreakSet fecth", "c")[1]).toContain("There is no label 'fecth'. Did you mean 'fetch'?");
  });

  it("follows a label or a line into an edited program", () => {
    debug(machine, SUM, "BreakSet sum+4", "BreakSet :4", "c", "c", "c");
    expect(places(SUM.replace("MOV     R2, #3", "LDR R2,=3\n MOV R0,R0"), "c", "c", "c")).toEqual([
      "8000",
      "800C",
      "8024",
      undefined,
    ]);
  });

  it("stops after a watched word is written, or read", () => {
    const printed = debug(machine, SUM, "WatchSet total", "WatchSet R table+8 +4", "c", "c", "c");
    expect(printed[3]).toMatch(/^Watchpoint: &00008048 \(table\+8\) is &00000004, read at &00008038/);
    expect(printed[4]).toMatch(
      /^Watchpoint: &0000804C \(total\) was &00000000 and is now &00000007, written at &0000800C/,
    );
  });

  it("notices a SWI's write to a watched word", () => {
    const source = " MOV R0,#5\n ADR R1,text\n MOV R2,#4\n SWI OS_ConvertCardinal1\n SWI OS_Exit\ntext DCD 0\n";
    expect(debug(machine, source, "WatchSet text", "c", "c")[2]).toMatch(
      /is now &00000035, written by the system\n00008010/,
    );
  });

  it("steps back through registers, flags and memory, and can then take another course", () => {
    const printed = debug(
      machine,
      SUM,
      "r",
      "StepOver 4",
      "StepBack 99",
      "r",
      "Memory total +4",
      "MemoryA table 3",
      "c",
    );
    expect(printed[3]).toContain("There is no going back any further\n00008000");
    expect(printed[4]).toBe(printed[1]);
    expect(printed[5]).toContain("0000804C :    00000000");
    expect(printed[7]).toBe("9");
  });

  it("does not step back over a SWI, unless it was skipped", () => {
    const source = " SWI OS_NewLine\n MOVS R0,#1\n SWIEQ OS_NewLine\n MOV R0,#2\n SWI OS_Exit\n";
    expect(places(source, "Step 4", "StepBack 4", "c")).toEqual(["8000", "8010", "8004", undefined]);
  });

  it("steps back through floating point and a change of mode", () => {
    const source = ` SWI OS_EnterOS\n MVFD F0,#2\n MVFD F0,#5\n TEQP PC,#0\n MOV R0,R0\n FIX R0,F0\n SWI OS_Exit\n`;
    const printed = debug(machine, source, "Step 4", "StepBack 2", "SetReg pc 8014", "s", "c");
    expect(printed[2]).toContain("mode SVC26");
    expect(printed[4]).toContain("R0 = 00000002");
  });

  it("takes registers from *SetReg, and from the dump", () => {
    const dump = machine.swi("OS_ChangeEnvironment", 13, 0)[1].toString(16);
    expect(debug(machine, SUM, "Step 2", "SetReg r2 1", "c").at(-1)).toBe("1");
    expect(debug(machine, SUM, "Step 2", `MemoryA ${dump}+8 2`, "c").at(-1)).toBe("3");
  });

  describe("with a ticker", () => {
    const source = ` MOV R0,#1\n ADR R1,tick\n SWI OS_CallAfter\nloop MOV R0,#19\n SWI OS_Byte\n LDR R4,ticks\n TEQ R4,#0
 BEQ loop\n SWI OS_Exit\ntick STR PC,ticks\n MOV PC,R14\nticks DCD 0\n`;

    it("is not led into the interrupt by a step", () => {
      const printed = debug(machine, source, "Step 3", "s", "s", "s", "s", "c");
      expect(printed.map(placeIn).slice(1, 6)).toEqual(["800C", "8010", "8014", "8018", "801C"]);
      expect(printed.join()).not.toContain("00008024 <");
    });

    it("stops at a breakpoint in the interrupt, and steps there", () => {
      const printed = debug(machine, source, "BreakSet tick", "c", "s", "b", "BreakClr tick", "c");
      expect(printed[2]).toMatch(/Mode IRQ flags set: \w{4}If/);
      expect(printed.map(placeIn).slice(2, 5)).toEqual(["8024", "8028", "8024"]);
    });
  });

  it("counts none of an interrupt's instructions as steps, and can step back across it", () => {
    const source = " LDR R4,=55000\nloop SUBS R4,R4,#1\n BNE loop\n SWI OS_Exit\n";
    // An interrupt is made to fall due at every look at the clock, which comes once in 100,000 instructions.
    const { scheduler, interrupts } = machine.kernel;
    const look = vi.spyOn(scheduler, "look").mockImplementation(() => {
      Object.getPrototypeOf(scheduler).look.call(scheduler);
      interrupts.raise(20);
    });
    onTestFinished(() => look.mockRestore());
    const printed = debug(machine, source, "Step 105001", "StepBack 10000", "c");
    expect(printed.slice(1, 3).map((text) => Number.parseInt(/R4 = (\w+)/.exec(text)[1], 16))).toEqual([2500, 7500]);
  });

  it("stops at an abort, from where it can go back and be put right", () => {
    const printed = debug(
      machine,
      " MOV R1,#0\n MOV R0,#65\n STR R0,[R1]\n SWI OS_WriteC\n SWI OS_Exit\n",
      "c",
      "b",
      "SetReg r1 9000",
      "c",
    );
    expect(printed[1]).toMatch(/^Stopped by a fault at &00008008\n.*It tried to write to &00000000/s);
    expect([placeIn(printed[2]), printed[4]]).toEqual(["8004", "A"]);
    expect(errorOf(() => debug(machine, " MOV R1,#0\n STR R0,[R1]\n", "c", "c"))[0]).toBe(0x80000002);
  });

  it("does not have the prompt's own output go through its claimant", () => {
    const source = ` MOV R0,#3\n ADR R1,swap\n SWI OS_Claim\n SWI 256+"a"\n MOV R0,#3\n SWI OS_Release\n SWI OS_Exit
swap EOR R0,R0,#32\n MOV PC,R14\n`;
    const printed = debug(machine, source, "Step 4", "Vectors", "c");
    expect([placeIn(printed[1]), printed[2], printed[3]]).toEqual([
      "801C",
      expect.stringMatching(/^WrchV +&0000801C \(swap/),
      "A",
    ]);
  });

  it("is left by Escape, and taken up again by *Continue", () => {
    machine.whenWaiting(() => machine.type("\x1b"));
    expect(errorOf(() => debug(machine, SUM, "Step 5"))).toEqual([0x11, "Escape"]);
    expect(machine.command("Continue")).toBe("7");
  });

  it("may be BASIC's inline assembly, with its labels and lines", () => {
    machine.type("s\nc\n");
    const printed = machine.basic(`DIM code 99\nFOR pass=0 TO 2 STEP 2:P%=code\n[OPT pass\nMOV R0,#20\n.twice
ADD R0,R0,R0\nMOV PC,R14\n]:NEXT\n*BreakSet twice\nPRINT ;USR code\n`);
    expect(printed).toMatch(/bas:6: ADD R0,R0,R0\nDebug\*s\n {2}R0 = 00000028\n.*bas:7: MOV PC,R14\nDebug\*c\n40\n$/);
  });

  it("may be 64-bit", () => {
    const printed = debug(machine, DOUBLE_64, "s", "n", "s", "StepBack 3", "r", "Backtrace", "MemoryI pc +4", "c");
    expect(printed[2]).toMatch(
      /X19 = 0000020000000000 {2}X30 = 0000000000008008\n00008008 < str {5}x19, \[sp, #-16\]!/,
    );
    expect(printed[5]).toMatch(/X19 = 0000010000000000 .*PC {2}= 0000000000008018\nMode EL0/s);
    expect(printed[6]).toContain("called from &00008004");
    expect(printed[7]).toContain("8B130273 : add     x19, x19, x19");
    expect(printed[8]).toBe("!");
  });
});

it("leaves the processor at full speed once there is nothing to stop for", () => {
  const loop = " LDR R0,=500000\nloop SUBS R0,R0,#1\n BNE loop\n SWI OS_Exit\n";
  const { compilations } = machine.kernel.cpu;
  debug(machine, loop, "s", "c");
  expect(machine.kernel.cpu.compilations).toBeGreaterThan(compilations);
  expect(machine.kernel.swis.observer).toBeUndefined();

  // Nor does a breakpoint that belongs to another program slow it.
  debug(machine, SUM, "BreakSet total", "c");
  const before = machine.kernel.cpu.compilations;
  machine.assembly(loop);
  expect(machine.kernel.cpu.compilations).toBeGreaterThan(before);
  expect(debug(machine, SUM, "BreakList", "c")[1]).toContain("0000804C");
});
