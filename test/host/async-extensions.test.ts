import { defineModule } from "swibox";
import { boot } from "swibox/testing";
import { describe, expect, it, onTestFinished } from "vitest";
import httpFetch from "../../apps/extensions/http-fetch.ts";
import { errorOf } from "../support/errors.ts";
import { bootWith, sourceOf } from "./support.ts";

describe("an extension with async handlers", () => {
  const SOURCE = sourceOf(
    `async init({ os }) {
      await pause(1);
      const state = { ticks: 0, written: 0, aborted: 0 };
      os.callEvery(1, () => { state.ticks++; });
      os.claim("WrchV", ({ r }) => { state.written++; if (r[0] === 42) r[0] = 43; });
      return state;
    },
    swis: {
      async Pause({ r, flags, os, state, signal }) {
        signal.addEventListener("abort", () => state.aborted++);
        const before = state.ticks;
        await pause(r[0]);
        os.print("*" + os.memory.readString(r[1]));
        r[0] = state.ticks - before;
        flags.c = true;
      },
      State({ r, state }) { r.set([state.written, state.aborted]); },
      async Fail() { await pause(1); throw new OsError(77, "Late refusal"); },
      async Break() { await pause(1); throw new RangeError("Oops"); },
      Later({ os }) { setTimeout(() => os.variables.set("Later", "yes"), 1); },
      Recurse({ os }) { os.swi("Mine_Fail"); },
      Start({ os }) { os.command("Quit"); },
    }`,
    "const pause = (ms: number) => new Promise((done) => setTimeout(done, ms));",
  );

  it("has the same os, while the machine's interrupts go on", () => {
    const machine = bootWith(SOURCE);
    const result = machine.swi("Mine_Pause", 100, "done");
    expect([result[0] > 0, result.flags.c, machine.output, machine.swi("Mine_State")[0]]).toEqual([
      true,
      true,
      "+done",
      5,
    ]);
    expect(errorOf(() => machine.swi("Mine_Fail"))).toEqual([77, "Late refusal"]);
    expect(errorOf(() => machine.swi("Mine_Break"))[1]).toBe("Module Mine failed: Oops");
    expect(errorOf(() => machine.swi("Mine_Recurse"))[1]).toMatch(/its own async handlers/);
    machine.swi("Mine_Start");
    machine.swi("Mine_Later");
    machine.swi("Mine_Pause", 100, "");
    expect(machine.command("Echo <Later>")).toBe("yes\n");
  });

  it("waits inside a BASIC procedure while tickers run, until Escape cancels it", () => {
    const machine = bootWith(SOURCE);
    const program = (milliseconds) => `
      ON ERROR PRINT REPORT$:END
      PROCwait:END
      DEF PROCwait:SYS "Mine_Pause",${milliseconds},"" TO ticks%:PRINT ;SGN ticks%:ENDPROC`;
    expect(machine.basic(program(100))).toBe("+1\n");
    machine.with((os) => os.callAfter(10, () => machine.kernel.escape.press()));
    expect(machine.basic(program(600_000))).toBe("Escape\n");
    expect(machine.swi("Mine_State")[1]).toBe(1);
  });

  it("may be given to a test as its definition, if that has a file of its own", () => {
    const machine = boot({ modules: [httpFetch] });
    onTestFinished(() => machine.stop());
    expect(errorOf(() => machine.swi("Http_Get", "gopher://x"))[0]).toBe(0x800180);
    expect(() => boot({ modules: [defineModule({ title: "Mine", async init() {} })] })).toThrow(
      /default export of a file/,
    );
  });
});

describe("the os of an extension on its own thread", () => {
  it("passes a vector call on, intercepts one, and releases a claim", () => {
    const machine = bootWith(
      sourceOf(`async init({ os }) {
        return os.claim("ByteV", ({ r, passOn }) => {
          if (r[0] === 90) { r[1] = 7; return "intercept"; }
          if (r[0] === 241) { passOn(); r[1] += 100; }
        });
      },
      swis: { Release({ state }) { state(); } }`),
    );
    machine.swi("OS_Byte", 1, 5);
    const userFlag = () => machine.swi("OS_Byte", 241, 0, 255)[1];
    expect([machine.swi("OS_Byte", 90)[1], userFlag()]).toEqual([7, 105]);
    machine.swi("Mine_Release");
    expect(userFlag()).toBe(5);
  });

  it("gets events, tickers and callbacks", () => {
    const machine = bootWith(
      sourceOf(`async init() {},
      swis: { Start({ os }) {
        os.onEvent("User", ({ r }) => os.print("event " + r[1] + ";"));
        os.callAfter(2, () => os.addCallback(() => os.print("callback;")));
        os.callAfter(1, () => os.print("cancelled;"))();
      } }`),
    );
    machine.swi("Mine_Start");
    machine.swi("OS_GenerateEvent", 9, 42);
    machine.wait(5);
    expect(machine.output).toBe("event 42;callback;");
  });

  it("keeps a buffer until an async use of it has ended", () => {
    const machine = bootWith(
      sourceOf(`swis: { async Hex({ r, os }) {
        await os.withBuffer(16, async (buffer) => {
          await null;
          os.swi("OS_ConvertHex4", r[0], buffer, 16);
          os.print(os.memory.readString(buffer));
        });
      } }`),
    );
    const free = () => machine.swi("OS_Module", 5)[3];
    const before = free();
    machine.swi("Mine_Hex", 0xbeef);
    expect([machine.output, free()]).toEqual(["BEEF", before]);
  });

  it("attaches a coprocessor", () => {
    const machine = bootWith(
      sourceOf(
        "async init({ os }) { os.attachCoprocessor(7, { base: 40, read({ crn }) { return this.base + crn; } }); }",
      ),
    );
    expect(machine.call(machine.load(" MRC p7,0,R0,c2,c0\n MOV PC,R14").address)[0]).toBe(42);
  });
});
