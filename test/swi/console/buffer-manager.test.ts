import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { errorOf } from "../../support/errors.ts";
import { byte, drain, watch, watchEvent } from "./support.ts";

const BLOCK = 0x80000000;
const [INSV, REMV, CNPV] = [0x14, 0x15, 0x16];

describe("the Buffer Manager", () => {
  const machine = boot();
  const create = (flags, size) => machine.swi("Buffer_Create", flags, size, -1)[0];
  const vector = (number, ...registers) =>
    machine.swi("OS_CallAVector", ...Object.assign(new Array(9), registers), number);
  const info = (handle) => machine.swi("Buffer_GetInfo", handle).slice(3, 7);

  it("makes a buffer that holds a byte less than its size, and removes it", () => {
    const handle = create(0, 4);
    expect([1, 2, 3, 4].map((value) => machine.swi("OS_Byte", 138, handle, value).flags.c)).toEqual([
      false,
      false,
      false,
      true,
    ]);
    expect(info(handle)).toEqual([3, 0, 0, 3]);
    expect(vector(CNPV, 0, handle).slice(1, 3)).toEqual([3, 0]);
    expect(byte(machine, 152, handle)[1]).toBe(1);
    expect(drain(machine, handle)).toEqual([1, 2, 3]);
    machine.swi("Buffer_Remove", handle);
    expect(errorOf(() => info(handle))).toEqual([0x20702, "Buffer not known"]);
  });

  it("moves blocks round the end of the caller's memory", () => {
    const memory = machine.allocate(32);
    expect(machine.swi("Buffer_Register", 0, memory, memory + 8, 500)[0]).toBe(500);
    expect(errorOf(() => machine.swi("Buffer_Create", 0, 8, 500))).toEqual([0x20705, "Buffer handle already in use"]);
    expect(errorOf(() => machine.swi("Buffer_Create", 0, 8, 0))[0]).toBe(0x20705);
    vector(INSV, 0, BLOCK + 500, "12345", 5);
    drain(machine, 500);
    const inserted = vector(INSV, 0, BLOCK + 500, "abcdefghij", 10);
    expect([inserted[3], inserted.flags.c]).toEqual([3, true]);
    expect(vector(REMV, 0, BLOCK + 500, memory + 16, 6).slice(2, 4)).toEqual([memory + 22, 0]);
    expect(machine.memory.readString(memory + 16)).toBe("abcdef");
    byte(machine, 21, 500);
    expect(info(500)).toEqual([0, 0, 7, 0]);
    machine.swi("Buffer_Deregister", 500);
    expect(errorOf(() => machine.swi("Buffer_Register", 0, memory, memory, 500))).toEqual([
      0x20706,
      "Buffer too small",
    ]);
  });

  it("gives the events and UpCalls that its flags ask for", () => {
    const handle = create(0, 4);
    const seen = [watchEvent(machine, 0, 1), watchEvent(machine, 1, 2), watch(machine, "UpCallV", 2)];
    expect(machine.swi("Buffer_ModifyFlags", handle, 14, -1).slice(1, 3)).toEqual([0, 14]);
    machine.swi("Buffer_Threshold", handle, 2);
    expect(machine.swi("Buffer_Threshold", handle, -1)[1]).toBe(2);
    for (const value of [1, 2, 3, 4]) byte(machine, 138, handle, value);
    drain(machine, handle);
    expect(seen.map((calls) => calls.flat())).toEqual([[handle], [handle, 4], [8, handle, 9, handle]]);
  });

  it("wakes a device when a dormant buffer gets data, and keeps one that cannot be detached", () => {
    const handle = create(0, 8);
    const { address } = machine.load(" STMFD R13!,{R14}\n MOV R0,R8\n SWI XOS_WriteC\n LDMFD R13!,{PC}");
    machine.swi("Buffer_LinkDevice", handle, address, 0, 87, 0);
    for (const _ of [1, 2]) {
      vector(INSV, 0, BLOCK + handle, "ab", 2);
      byte(machine, 138, handle, 0);
      drain(machine, handle);
    }
    expect(machine.output).toBe("WW");
    expect(errorOf(() => machine.swi("Buffer_Remove", handle))[0]).toBe(0x20704);
    machine.swi("Buffer_UnlinkDevice", handle);
    expect(machine.swi("XBuffer_Remove", handle).flags.v).toBe(false);
  });

  it("has a routine for direct calls", () => {
    const [identifier, routine] = machine.swi("Buffer_InternalInfo", create(0, 8));
    const call = (reason, ...rest) => machine.call(routine, reason, identifier, ...rest);
    call(0, 7);
    call(1, "abc", 3);
    expect([call(4)[2], call(2)[2], call(6)[2], call(7)[2]]).toEqual([7, 7, 3, 4]);
    const [, , start, length] = call(9, 0, 1);
    expect([...machine.memory.readBytes(start, length)]).toEqual([98, 99]);
    expect([call(5, machine.allocate(4), 3)[3], call(3, machine.allocate(4), 1)[3]]).toEqual([1, 0]);
    call(8);
    expect(call(2).flags.c).toBe(true);
  });
});

it("allows 1,000 buffers", () => {
  boot().with((os) => {
    const create = (handle) => os.swi("Buffer_Create", 0, 4, handle);
    for (let handle = 1001; handle <= 2000; handle++) create(handle);
    expect(errorOf(() => create(-1))).toEqual([0x20701, "Too many buffers"]);
  });
});
