import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { errorOf } from "../support/errors.ts";

const [UserV, ErrorV, WrchV, UpCallV] = [0, 1, 3, 0x1d];
const ADD_R12 = " ADD R0,R0,R12\n MOV PC,R14";

describe.each([26, 32])("software vectors at %i bits", (bits) => {
  it("run ARM and TypeScript claimants in one chain, newest first", () => {
    const machine = boot({ bits });
    const { address } = machine.load(ADD_R12);
    machine.swi("OS_Claim", UserV, address, 1);
    machine.with((os) => os.claim("UserV", ({ r }) => r.set([r[0] * 10])));
    machine.swi("OS_Claim", UserV, address, 2);
    expect(machine.swi("OS_CallAVector", 5)[0]).toBe(71);
  });

  it("stop at a claimant that pulls its return address from the stack", () => {
    const machine = boot({ bits });
    machine.swi("OS_Claim", WrchV, machine.load(' CMP R0,#"l"\n MOVNE PC,R14\n LDMFD R13!,{PC}').address, 0);
    expect(machine.command("Echo hello")).toBe("heo\n");
  });

  it("call back a claimant that stacks an address before passing on", () => {
    const machine = boot({ bits });
    machine.swi("OS_Claim", UserV, machine.load(ADD_R12).address, 1);
    const source = " ADR R12,after\n STMFD R13!,{R12}\n MOV PC,R14\nafter MOV R0,R0,LSL #4\n LDMFD R13!,{PC}";
    machine.swi("OS_Claim", UserV, machine.load(source).address, 0);
    expect(machine.swi("OS_CallAVector", 2)[0]).toBe(0x30);
  });

  it("return an intercepting claimant's error", () => {
    const machine = boot({ bits });
    const source = ' ADR R0,error\n MOV R1,#1<<31\n CMP R1,#1\n LDMFD R13!,{PC}\nerror DCD 77\n DCB "Refused",0';
    machine.swi("OS_Claim", WrchV, machine.load(source).address, 0);
    expect(errorOf(() => machine.swi("OS_WriteC", 65))).toEqual([77, "Refused"]);
  });
});

describe("claiming and releasing", () => {
  it("OS_Claim removes an identical claim, and OS_AddToVector keeps it", () => {
    const machine = boot();
    const { address } = machine.load(ADD_R12);
    const total = () => machine.swi("OS_CallAVector")[0];
    machine.swi("OS_Claim", UserV, address, 1);
    machine.swi("OS_Claim", UserV, address, 1);
    expect(total()).toBe(1);
    machine.swi("OS_AddToVector", UserV, address, 1);
    expect(total()).toBe(2);
    machine.swi("OS_Release", UserV, address, 1);
    expect(total()).toBe(1);
  });

  it("refuses a bad vector, and a release of what was not claimed", () => {
    const machine = boot();
    expect(errorOf(() => machine.swi("OS_Claim", 0x1000, 0x8000))).toEqual([0x1a0, "Bad vector number"]);
    expect(errorOf(() => machine.swi("OS_Release", WrchV, 0x8000))).toEqual([0x1a1, "Bad vector release"]);
  });

  it("allows a vector 1,000 claims", () => {
    boot().with((os) => {
      for (let count = 0; count < 1000; count++) os.swi("OS_AddToVector", UserV, 0x8000, 0);
      expect(errorOf(() => os.swi("OS_AddToVector", UserV, 0x8000, 0))[0]).toBe(0x1e3);
    });
  });

  it("delinks and relinks the claims in application space, keeping their order", () => {
    const machine = boot();
    machine.memory.writeBytes(0x8000, new Uint8Array(Uint32Array.of(0xe08c0200, 0xe1a0f00e).buffer)); // ADD R0,R12,R0,LSL #4
    machine.swi("OS_Claim", UserV, machine.load(ADD_R12).address, 0x100);
    machine.swi("OS_Claim", UserV, 0x8000, 1);
    machine.swi("OS_Claim", UserV, 0x8000, 2);
    const buffer = machine.allocate(64);
    expect(machine.swi("OS_DelinkApplication", buffer, 64)[1]).toBe(64 - 2 * 12 - 4);
    expect(machine.swi("OS_CallAVector")[0]).toBe(0x100);
    machine.swi("OS_RelinkApplication", buffer);
    expect(machine.swi("OS_CallAVector")[0]).toBe(0x121);
    expect(machine.swi("OS_DelinkApplication", buffer, 20)[1]).toBe(0);
    expect(errorOf(() => machine.swi("OS_DelinkApplication", buffer, 0))).toEqual([0x1e4, "Buffer overflow"]);
  });

  it("lets a TypeScript claimant act after the rest of the chain", () => {
    const machine = boot();
    machine.swi("OS_Claim", UserV, machine.load(ADD_R12).address, 1);
    machine.with((os) =>
      os.claim("UserV", ({ r, passOn }) => {
        passOn();
        r[0] *= 10;
      }),
    );
    expect(machine.swi("OS_CallAVector", 2)[0]).toBe(30);
  });
});

describe("the kernel's own vectors", () => {
  it("ErrorV sees an error before the handler does", () => {
    const machine = boot();
    const seen = [];
    machine.with((os) => os.claim(ErrorV, ({ r }) => void seen.push(os.memory.readString(r[0] + 4))));
    errorOf(() => machine.assembly(" SWI &C1234"));
    expect(seen).toEqual(["SWI &C1234 not known"]);
  });

  it("a SWI whose error is intercepted on ErrorV returns with V clear", () => {
    const machine = boot();
    machine.with((os) => os.claim(ErrorV, () => "intercept"));
    expect(machine.assembly(' SWI &C1234\n SWIVC 256+"K"')).toBe("K");
  });

  it("InsV is called with interrupts masked, even from the foreground", () => {
    const machine = boot();
    const { address, symbols } = machine.load(" MOV R12,PC\n STR R12,seen\n MOV PC,R14\nseen DCD 0");
    machine.swi("OS_Claim", 0x14, address, 0);
    machine.swi("OS_Byte", 138, 0, 65);
    expect(machine.memory.readWord(symbols.seen) & 0x08000003).toBe(0x08000003);
  });

  it("OS_UpCall goes through UpCallV to the UpCall handler", () => {
    const machine = boot();
    machine.with((os) => os.claim(UpCallV, ({ r }) => void r[1]++));
    const source = ` MOV R0,#16\n ADR R1,handler\n SWI OS_ChangeEnvironment\n MOV R0,#99\n MOV R1,#"A"\n SWI OS_UpCall
      SWI OS_WriteC\n SWI OS_Exit\nhandler MOV R0,R1\n MOV PC,R14`;
    expect(machine.assembly(source)).toBe("B");
  });
});
