import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { errorOf } from "../support/errors.ts";

const exitWith = (code) => ` MOV R0,#0\n LDR R1,=&58454241\n LDR R2,=${code}\n SWI OS_Exit`;

describe("ending", () => {
  it("sets Sys$ReturnCode only when R1 is ABEX", () => {
    const machine = boot();
    machine.assembly(exitWith(42));
    expect(machine.returnCode).toBe(42);
    machine.assembly(" MOV R2,#7\n SWI OS_Exit");
    expect(machine.returnCode).toBe(0);
  });

  it("refuses a return code that is negative or above Sys$RCLimit", () => {
    expect(errorOf(() => boot().assembly(exitWith(257)))).toEqual([0x1e2, "Return code limit exceeded"]);
    expect(errorOf(() => boot().assembly(exitWith(-1)))).toEqual([0x1e2, "Negative return code"]);
  });

  it.each([257, -1])("raises the program's own error for return code %i, if it gave one", (code) => {
    const source = `${exitWith(code).replace("MOV R0,#0", "ADR R0,own")}\nown DCD 77\n DCB "Own",0`;
    expect(errorOf(() => boot().assembly(source))).toEqual([77, "Own"]);
  });

  it("checks a return code that is set by hand, and stores it all the same", () => {
    const machine = boot();
    expect(errorOf(() => machine.command("Set Sys$ReturnCode 257"))).toEqual([0x1e2, "Return code limit exceeded"]);
    expect(machine.returnCode).toBe(257);
    expect(errorOf(() => machine.command("SetEval Sys$ReturnCode -1"))).toEqual([0x1e2, "Negative return code"]);
    for (const line of ["Set Sys$RCLimit 1000", "Set Sys$ReturnCode 999"]) machine.command(line);
    expect(machine.returnCode).toBe(999);
    machine.command("Set Sys$ReturnCode fred");
    expect(machine.returnCode).toBe(0);
  });

  it("enters the exit handler in user mode, with its R12", () => {
    const source = ` MOV R0,#11\n ADR R1,handler\n MOV R2,#"X"\n MOV R3,#0\n SWI OS_ChangeEnvironment\n STMFD R13!,{R0-R3}\n SWI OS_EnterOS\n SWI OS_Exit
handler MOV R0,PC\n AND R0,R0,#3\n ADD R0,R0,R12\n SWI OS_WriteC\n LDMFD R13!,{R0-R3}\n SWI OS_ChangeEnvironment\n SWI OS_Exit`;
    expect(boot().assembly(source)).toBe("X");
  });

  it("returning through R14 is an exit", () => {
    expect(boot().assembly(' SWI 256+"R"\n MOV PC,R14')).toBe("R");
  });
});

describe("errors", () => {
  const HANDLED = (setUp) => `${setUp}\n ADR R0,error\n SWI OS_GenerateError
handler ADR R0,buffer+8\n SWI OS_Write0\n LDR R0,buffer+4\n SWI OS_WriteC\n SWI OS_Exit
error DCD "!"\n DCB "Oops",0\n ALIGN\nbuffer % 260`;

  it("go to the handler's buffer, after the PC", () => {
    expect(boot().assembly(HANDLED(" MOV R0,#6\n ADR R1,handler\n ADR R3,buffer\n SWI OS_ChangeEnvironment"))).toBe(
      "Oops!",
    );
  });

  it("go to a handler set by OS_Control", () => {
    expect(boot().assembly(HANDLED(" ADR R0,handler\n ADR R1,buffer\n SWI OS_Control"))).toBe("Oops!");
  });

  it("go to the system when the handler's buffer is nowhere", () => {
    const source = HANDLED(" MOV R0,#6\n ADR R1,handler\n MOV R3,#&1000000\n SWI OS_ChangeEnvironment");
    expect(errorOf(() => boot().assembly(source))).toEqual([33, "Oops"]);
  });

  it("XOS_GenerateError sets V and leaves R0", () => {
    const machine = boot();
    const block = machine.allocate(16);
    const result = machine.swi("XOS_GenerateError", block);
    expect([result[0], result.flags.v]).toEqual([block, true]);
  });
});

describe("handlers", () => {
  it("OS_ChangeEnvironment returns the old values, leaves zeros alone, and goes through its vector", () => {
    boot().with((os) => {
      const seen = [];
      os.claim("ChangeEnvironmentV", ({ r }) => void seen.push(r[0]));
      const standard = os.swi("OS_ReadDefaultHandler", 7).slice(1, 4);
      expect(os.swi("OS_ChangeEnvironment", 7, 0x9000, 5, 0).slice(1, 4)).toEqual(standard);
      expect(os.swi("OS_ChangeEnvironment", 7).slice(1, 4)).toEqual([0x9000, 5, standard[2]]);
      expect(seen).toEqual([7, 7]);
      expect(errorOf(() => os.swi("OS_ChangeEnvironment", 17))).toEqual([0x1b0, "Bad Environment number"]);
    });
  });

  it("OS_ReadDefaultHandler gives 0 for those that are not routines", () => {
    const machine = boot();
    expect([0, 13, 14, 15].map((handler) => machine.swi("OS_ReadDefaultHandler", handler, 1)[1])).toEqual([0, 0, 0, 0]);
  });

  it("OS_ChangeEnvironment preserves the registers that a handler has no use for", () => {
    boot().with((os) => {
      expect(os.swi("OS_ChangeEnvironment", 3, 0, 0x77, 0x95).slice(2, 4)).toEqual([0x77, 0x95]);
      expect(os.swi("OS_ChangeEnvironment", 9, 0, 0x77, 0x95).slice(2, 4)).toEqual([0, 0x95]);
    });
  });

  it("OS_SetEnv sets the exit, limit and exception handlers", () => {
    boot().with((os) => {
      expect(os.swi("OS_SetEnv", 0x9000, 0x20000, 0, 0, 0x9004, 0x9008, 0x900c, 0x9010)[1]).toBe(0x408000);
      const addresses = [11, 0, 1, 2, 3, 4].map((handler) => os.swi("OS_ChangeEnvironment", handler)[1]);
      expect(addresses).toEqual([0x9000, 0x20000, 0x9004, 0x9008, 0x900c, 0x9010]);
    });
  });

  it.each([26, 32])("a %i-bit BreakPoint handler is given the address of the OS_BreakPt itself", (bits) => {
    const machine = boot({ bits });
    const source = ` ADR R0,buffer\n ADR R1,handler\n SWI OS_BreakCtrl\n SWI OS_BreakPt
handler LDRB R0,buffer+60\n ADD R0,R0,#"A"\n SWI OS_WriteC\n SWI OS_Exit\nbuffer % 68`;
    expect(machine.assembly(source).charCodeAt(0) - 65).toBe(12);
  });

  it("OS_BreakPt saves the registers and enters the handler in supervisor mode", () => {
    const source = ` ADR R0,buffer\n ADR R1,handler\n SWI OS_BreakCtrl\n MOV R5,#"B"\n SWI OS_BreakPt
handler MOV R0,PC\n AND R0,R0,#3\n ADD R0,R0,#"0"\n SWI OS_WriteC\n LDR R0,buffer+20\n SWI OS_WriteC\n SWI OS_Exit\nbuffer % 68`;
    expect(boot().assembly(source)).toBe("3B");
    expect(errorOf(() => boot().assembly(" MOV R0,R0\n SWI OS_BreakPt"))[1]).toBe(
      "Stopped at break point at &00008004",
    );
  });
});

describe("the program's surroundings", () => {
  it("OS_GetEnv gives what OS_WriteEnv set, and the top of application space", () => {
    const machine = boot({ memory: 640 * 1024 });
    machine.swi("OS_WriteEnv", "prog one two", Uint8Array.of(1, 2, 3, 4, 5));
    const [line, limit, time] = machine.swi("OS_GetEnv");
    expect([machine.memory.readString(line), limit, [...machine.memory.readBytes(time, 5)]]).toEqual([
      "prog one two",
      0xa8000,
      [1, 2, 3, 4, 5],
    ]);
  });

  it("OS_EnterOS, OS_IntOff, OS_IntOn and OS_LeaveOS change the PSR", () => {
    const show = 'MOV R1,PC\n AND R0,R1,#3\n TST R1,#1<<27\n ADDNE R0,R0,#4\n ADD R0,R0,#"0"\n SWI OS_WriteC';
    const source = ["OS_EnterOS", "OS_IntOff", "OS_IntOn", "OS_LeaveOS"]
      .map((swi) => ` SWI ${swi}\n ${show}`)
      .join("\n");
    expect(boot().assembly(source)).toBe("3730");
  });
});
