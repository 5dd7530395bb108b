/** Exceptions and interrupts, as the ARM2 data sheet and The ARM RISC Chip have them. Programs start at &8000. */
import { describe, expect, it } from "vitest";
import { Exception, Stop, TRAP_INSTRUCTION } from "../../arm/cpu.ts";
import { Control } from "../../arm/page-tables.ts";
import { Mode, Psr } from "../../arm/psr.ts";
import { arm2, bareMachine, CODE } from "./support/bare-machine.ts";

const NC = 0xa0000000;

describe("exceptions", () => {
  it.each([
    ["SWI 5", Exception.Swi, Mode.Svc32, 4],
    ["DCD &E6000010", Exception.Undefined, Mode.Und32, 4],
    ["LDR r0,[r1]", Exception.DataAbort, Mode.Abt32, 8],
  ])("%s", (source, exception, mode32, ahead) => {
    const narrow = bareMachine({ mode: NC }).execute(source, { 1: 0x300000 });
    expect([narrow.r[15], narrow.r[14]]).toEqual([4 * exception, NC + CODE + ahead]);
    expect(narrow.cpu.cpsr).toBe(NC + Psr.I + Mode.Svc26);
    const { r, cpu } = bareMachine({ mode: NC | Mode.Usr32 }).execute(source, { 1: 0x300000 });
    expect([r[15], r[14], cpu.cpsr, cpu.spsr]).toEqual([
      4 * exception,
      CODE + ahead,
      NC + Psr.I + mode32,
      NC + Mode.Usr32,
    ]);
  });

  it("enter a 32-bit mode from a 26-bit one when the P bit is set, and MOVS goes back", () => {
    const { cpu, mmu, load, execute } = bareMachine({ mode: NC });
    mmu.control = Control.Program32 | Control.Data32;
    load("MOVS pc,lr", 8);
    execute("SWI 0");
    expect([cpu.mode, cpu.r[14]]).toEqual([Mode.Svc32, 0x8004]);
    cpu.run(1);
    expect([cpu.cpsr, cpu.r[15]]).toEqual([NC, 0x8004]);
  });

  it("abort a fetch only when the instruction is reached", () => {
    const { cpu, execute } = arm2();
    execute("MOV pc,#&300000");
    expect(cpu.mode).toBe(Mode.Usr26);
    cpu.run(1);
    expect([cpu.r[15], cpu.r[14]]).toEqual([4 * Exception.PrefetchAbort, 0x300004]);
  });

  it("take FIQ before IRQ, and mask both", () => {
    const { cpu } = arm2();
    cpu.r[15] = CODE;
    cpu.irqLine = cpu.fiqLine = true;
    cpu.run(1);
    expect([cpu.r[15], cpu.r[14], cpu.cpsr]).toEqual([0x20, CODE + 4, Psr.I | Psr.F | Mode.Fiq26]);
  });

  it("take an interrupt as soon as a running program unmasks it", () => {
    const { cpu, load, poke } = arm2(Psr.I | Mode.Svc26);
    poke(4 * Exception.Irq, TRAP_INSTRUCTION);
    load("MOV r0,#1; TEQP pc,#3; MOV r0,#2");
    cpu.irqLine = true;
    expect(cpu.run(100)).toBe(Stop.Trap);
    expect([cpu.r[0], cpu.r[14], cpu.r[15], cpu.instructions]).toEqual([1, 0x800c + Mode.Svc26, 0x18, 2]);
  });

  it("enter a data abort before an FIQ that comes during the transfer", () => {
    const { cpu, load } = arm2();
    load("LDMIA r1,{r2,r3}");
    cpu.r[1] = 0x1ffffc;
    cpu.accessObserver = () => (cpu.fiqLine = true);
    cpu.run(2);
    expect([cpu.mode, cpu.r[14] & 0x3fffffc]).toEqual([Mode.Fiq26, 4 * Exception.DataAbort + 4]);
  });

  it("are not taken for a SWI that the host has asked for", () => {
    const { cpu, load } = arm2();
    load("SWI &20043");
    cpu.stopOnSwi = true;
    expect([cpu.run(9), cpu.swiComment, cpu.r[15], cpu.mode]).toEqual([Stop.Swi, 0x20043, 0x8004, Mode.Usr26]);
  });
});
