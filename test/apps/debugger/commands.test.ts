import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { errorOf } from "../../support/errors.ts";

// The expected texts are what RISC OS 3.7's Debugger module prints for the same memory.
const machine = boot();
machine.memory.writeBytes(
  0x9000,
  new Uint8Array(Uint32Array.of(0xe3a00041, 0x6c6c6548, 0x77202c6f, 0x0a646c72, 7).buffer),
);

describe("Debugger_Disassemble", () => {
  it.each([
    [0xe3a02009, "MOV     R2,#9"],
    [0xe3a0100a, "MOV     R1,#&0A            ; =10"],
    [0xe3a00041, 'MOV     R0,#&41            ; ="A"'],
    [0xe3a00c01, "MOV     R0,#&0100          ; =256"],
    [0xe3a03902, "MOV     R3,#&8000"],
    [0xe3a00801, "MOV     R0,#&00010000"],
    [0xe3a00f01, "MOV     R0,#&01,ROR #30"],
    [0xe0821103, "ADD     R1,R2,R3,LSL #2"],
    [0xe33ff003, "TEQP    PC,#3"],
    [0xe28f0c01, "ADR     R0,&00008108"],
    [0xe59f0004, "LDR     R0,&0000800C"],
    [0xe5910000, "LDR     R0,[R1,#0]"],
    [0x94f50aed, "LDRLSBT R0,[R5],#2797"],
    [0xe92d406f, "STMDB   R13!,{R0-R3,R5,R6,R14}"],
    [0xe8fd0003, "LDMIA   R13!,{R0,R1}^      ; *** ! and ^"],
    [0xf824e90d, "STMNVDA R4!,{R0,R2,R3,R8,R11,R13-PC}  ; *** Use of NV"],
    [0xe0000090, "MUL     R0,R0,R0           ; *** Rd=Rm or Rd=R15"],
    [0xea000000, "B       &00008008"],
    [0xe10f0000, "MRS     R0,CPSR_all"],
    [0xe328f20f, "MSR     CPSR_flg,#&F0000000"],
    [0xee010f10, "MCR     CP15,0,R0,C1,C0    ; ARMv4 Control"],
    [0x0d300ffd, "LDCEQ   CP15,C0,[R0,#-1012]!"],
    [0xacbaa12f, "LDFGED  F2,[R10],#188"],
    [0x8e834189, "RMFHID  F4,F3,#1.0"],
    [0xef000141, 'SWI     OS_WriteI+"A"'],
    [0xef020107, "SWI     XOS_WriteI+7"],
    [0xef012345, "SWI     User"],
    [0xe6000010, "Undefined instruction"],
  ])("writes %i as %s", (word, text) => {
    const [, buffer, length] = machine.swi("Debugger_Disassemble", word, 0x8000);
    expect([machine.memory.readString(buffer), length]).toEqual([text, text.length]);
  });
});

describe("the memory commands", () => {
  it("shows words, with a heading that follows the address", () => {
    expect(machine.command("Memory 9004 +10")).toBe(`
Address  :     7 6 5 4     B A 9 8     F E D C     3 2 1 0 :    ASCII Data
00009004 :    6C6C6548    77202C6F    0A646C72    00000007 : Hello, wrld.....
`);
  });

  it("shows bytes", () => {
    expect(machine.command("Memory B 9005 9008")).toBe(`
Address  : 05 06 07 08 09 0A 0B 0C 0D 0E 0F 00 01 02 03 04 :    ASCII Data
00009005 : 65 6C 6C                                        : ell
`);
  });

  it.each([
    ["9000", 0x9000, 24],
    ["9000 9008", 0x9000, 2],
    ["9002 + 9", 0x9000, 2],
    ["&9010-8", 0x9008, 2],
    ["9010 -8 +10", 0x9008, 4],
    ["9000 +8 +10_12", 0x9008, 3],
    ["9000 9000", 0x9000, 1],
  ])("reads the range %s", (range, start, count) => {
    const addresses = machine.command(`MemoryI ${range}`).match(/^\w+/gm);
    expect([Number.parseInt(addresses[0], 16), addresses.length]).toEqual([start, count]);
  });

  it("lists instructions, and marks a breakpoint", () => {
    machine.command("BreakSet 9001");
    expect(machine.command("MemoryI 9000 +4")).toBe(
      '00009000 : A.\xa0ã : E3A00041 * MOV     R0,#&41            ; ="A"\n',
    );
    expect(machine.command("BreakList")).toBe("Address     Old data\n00009000    E3A00041\n");
    expect(machine.type("Y").command("BreakClr")).toBe("Clear all breakpoints? [Y/N]\nAll breakpoints cleared\n");
    expect(machine.command("BreakList")).toBe("No breakpoints set\n");
  });

  it("alters a word or a byte", () => {
    expect(machine.command("MemoryA A000 1234")).toBe("Word at &0000A000 was &00000000 altered to &00001234\n");
    expect(machine.command("MemoryA B A000 41")).toBe("Byte at &0000A000 was &34 altered to &41\n");
    expect(machine.memory.readWord(0xa000)).toBe(0x1241);
  });

  it("stops altering, with no error, at a dot", () => {
    machine.type("7\n.\n").command("MemoryA B B010");
    expect(machine.memory.readByte(0xb010)).toBe(7);
  });

  it("alters one place after another, either way, until an answer is no value", () => {
    machine.type("1\n\n\n3\n-\n\n2\nq\n");
    expect(errorOf(() => machine.command("MemoryA B B000"))).toEqual([0x801, "Invalid value"]);
    expect(machine.memory.readWord(0xb000)).toBe(0x030201);
  });

  it.each([
    ["Memory 8000 8004 8008", 0xdc],
    ["Memory nowhere", 0xdc],
    ["MemoryI 123456789", 0xdc],
    ["BreakSet", 0xdc],
    ["WatchSet 8000 +2000", 0xdc],
    ["BreakClr 8000", 0x800],
    ["Step", 0x804],
    ["Continue", 0x804],
    ["Memory 1000000", 0x80000002],
    ["MemoryA 1000000 0", 0x80000002],
  ])("refuses *%s", (command, number) => {
    expect(errorOf(() => machine.command(command))[0]).toBe(number);
  });

  it("fills application space", () => {
    expect(machine.command("InitStore")).toBe("Store initialised to &E6000010\n");
    expect([0x8000, 0x407ffc].map((address) => machine.memory.readWord(address))).toEqual([0xe6000010, 0xe6000010]);
  });
});

describe("*Translate and *Vectors", () => {
  it("finds the physical address in the descriptor that it shows", () => {
    const text = machine.command("Translate 8123");
    const [, descriptor] = /holds &(\w+): a small page/.exec(text);
    expect(text).toContain(`Physical    &${descriptor.slice(0, 5)}123\n`);
    expect(Number.parseInt(descriptor, 16)).toBe(machine.memory.readWord(0x2c00000 + 8 * 4));
  });

  it("says who is refused, and why", () => {
    expect(machine.command("Translate 100")).toContain("User mode   read: allowed; write: page permission fault\n");
    expect(machine.command("Translate 1000000")).toContain(
      "Physical    none\nUser mode   read: section translation fault",
    );
  });

  it("lists claimants in the order in which they are called", () => {
    expect(machine.command("Vectors")).not.toContain("UserV");
    machine.swi("OS_Claim", 0, 0x9000, 1);
    machine.swi("OS_Claim", 0, 0x9100, 2);
    expect(machine.command("Vectors")).toContain(
      "UserV        &00009100, R12 = &00000002\n             &00009000, R12 = &00000001\n",
    );
  });
});
