import { once } from "node:events";
import { connect, createServer } from "node:net";
import { describe, expect, it, onTestFinished } from "vitest";
import { escaped } from "../../apps/debugger/gdb/packets.ts";
import { DOUBLE_64, SUM } from "../apps/debugger/support.ts";
import { runProgram, swibox } from "../support/command-line.ts";
import { folderWith } from "../support/folders.ts";
import { describeWith } from "../support/outside-programs.ts";

const RETURNING_7 = SUM.replace("SWI     OS_Exit", "B leave").concat(
  "leave LDR R1,=&58454241\n LDR R2,total\n SWI OS_Exit\n",
);

/** Starts a program under --gdb. Resolves when the port is known. */
function serve(files, ...args) {
  const cwd = folderWith(files);
  return new Promise((resolve) => {
    const ended = swibox(["run", "--gdb", "0", "--timeout", "50", ...args], {
      cwd,
      input: null,
      onStart: (child) =>
        child.stderr.once("data", (text) => resolve({ cwd, child, ended, address: /127\.0\.0\.1:\d+/.exec(text)[0] })),
    });
  });
}

async function gdb({ address, cwd }, commands, onStart) {
  const args = ["set remotetimeout 30", `target remote ${address}`, ...commands].flatMap((command) => ["-ex", command]);
  const { stdout, stderr } = await runProgram("gdb-multiarch", ["-nx", "-batch", ...args], { cwd, onStart });
  return stdout + stderr;
}

const values = (text) => [...text.matchAll(/^\$\d+ = (.*)/gm)].map(([, value]) => value);

describeWith(["gdb-multiarch"], "gdb-multiarch", () => {
  it.each([
    ["26", "0x20000000"],
    ["32", "0x20000010"],
  ])("breaks, steps both ways, watches, and reads and writes a %s-bit program", async (bits, cpsr) => {
    const served = await serve({ "prog.s": RETURNING_7 }, "--bits", bits, "prog.s");
    const text = await gdb(served, [
      ...["p/x $pc", "break *0x8038", "continue", "continue", "p/x $lr", "p/x $cpsr", "stepi", "p $r3"],
      ...[
        "reverse-stepi",
        "p $r3",
        "x/i $pc",
        "set {int}0x8048 = 5",
        "set $r0 = 2",
        "set $f1 = 1.5",
        "p $f1",
        "delete",
      ],
      ...["watch *(int *)0x804c", "continue", "p/x $pc", "x/x 0x1000000", "delete", "continue"],
    ]);
    expect(values(text)).toEqual(["0x8000", "0x8028", cpsr, "2", "1", "1.5", "0x8010"]);
    expect(text).toMatch(
      /ldr\tr3, \[r1\], #4.*Old value = 0\nNew value = 9.*exited with code 011.*Cannot access memory/s,
    );
    expect(await served.ended).toMatchObject({ status: 9, stdout: "9" });
  });

  it("does the same for AArch64", async () => {
    const served = await serve({ "prog.s": DOUBLE_64 }, "prog.s");
    const text = await gdb(served, [
      ...["break *0x8018", "continue", "p/x $x19", "set $x19 = 0x300000001", "stepi", "p/x $x19", "x/i $pc"],
      ...["set $v3.w[1] = 7", "p $v3.x[0]", "stepi 2", "p/x *(long *)$sp", "continue"],
    ]);
    expect(values(text)).toEqual(["0x10000000000", "0x600000002", String(7 * 2 ** 32), "0x600000002"]);
    expect(text).toMatch(/:\tret\n.*exited normally/s);
    expect(await served.ended).toMatchObject({ status: 0, stdout: "!" });
  });

  it.each([
    ["32-bit", SUM, "fetch", 16, "MOV     PC, R14"],
    ["64-bit", DOUBLE_64, "double", 9, "ret"],
  ])("is given the labels and lines of a %s source", async (_, source, label, line, text) => {
    const served = await serve({ "prog.s": source }, "prog.s");
    const said = await gdb(served, [`break '${label}'`, "continue", "next", "kill"]);
    expect(said).toContain(`${label} () at prog.s:${line - 1}\n`);
    expect(said).toContain(`\n${line}\t        ${text}\n`);
    expect((await served.ended).status).toBe(130);
  });

  it("can attach before there is any ARM code, and is then stopped at the first", async () => {
    const served = await serve({ "prog.bas": "DIM P% 99:[OPT 2\n.go MOV PC,R14\n]\nIF GET CALL go\n" }, "prog.bas");
    const typeKey = (child) => child.stdout.once("data", () => served.child.stdin.end("k"));
    const said = await gdb(served, ["continue", "file target:/program", "info symbol $pc", "continue"], typeKey);
    expect(said).toMatch(/go in section .text\n.*exited normally/s);
    expect((await served.ended).status).toBe(0);
  });

  it("interrupts a loop, and reports an abort before RISC OS does", async () => {
    const served = await serve({ "prog.s": ' SWI 256+"."\nloop B loop\n STR R0,[R0]\n' }, "prog.s");
    const interrupt = (child) => served.child.stdout.once("data", () => child.kill("SIGINT"));
    const text = await gdb(
      served,
      ["continue", "p/x $pc", "set $pc += 4", "continue", "p/x $pc", "continue"],
      interrupt,
    );
    expect(text).toMatch(/SIGINT.*= 0x8004\n.*SIGSEGV.*= 0x8008\n.*exited with code 01/s);
    expect((await served.ended).stderr).toContain("abort on data transfer at &00008008");
  });
});

const checksum = (data) => ([...Buffer.from(data, "latin1")].reduce((sum, byte) => sum + byte, 0) & 0xff).toString(16);
const frame = (data) => `$${data}#${checksum(data).padStart(2, "0")}`;

/** Gives a function that sends some text, and resolves with what comes back, as far as the end of a packet. */
function dial(address) {
  const socket = connect(Number(address.split(":")[1]), "127.0.0.1").setEncoding("latin1");
  const incoming = socket.iterator();
  async function say(text) {
    let heard = "";
    socket.write(text, "latin1");
    while (!/#..$/.test(heard)) {
      const { value, done } = await incoming.next();
      if (done) break;
      heard += value;
    }
    return heard;
  }
  return { socket, say };
}

// The expected replies follow the appendix of GDB's manual, "GDB Remote Serial Protocol".
describe("the GDB server", () => {
  it("hangs up on what is not GDB, keeps to the protocol, and runs on when GDB goes", async () => {
    const { address, ended } = await serve({ "prog.s": SUM }, "prog.s");
    expect(await dial(address).say(`POST / HTTP/1.1\r\n\r\n${frame("k")}`)).toBe("");

    const { socket, say } = dial(address);
    const word = frame("01000000");
    expect(await say("$m8040,4#00$m80$m8040,4#99")).toBe(`-+${word}`);
    expect(await say("-")).toBe(word);
    expect(await say(frame("QStartNoAckMode"))).toBe(`+${frame("OK")}`);
    for (const [request, reply] of [
      ["vMustReplyEmpty", ""],
      ["m804C,4", "00000000"],
      ["M804c,4:00", "E01"],
      ["Z0,nowhere,4", "E01"],
      ["vFile:open:70726f672e73,0,0", "F-1,2"],
      ["Z0,8008,4", "OK"],
      // This client has not said that it knows the reason "swbreak".
      ["c", "T05"],
    ]) {
      expect([request, await say(frame(request))]).toEqual([request, frame(reply)]);
    }
    expect(await say(`\x03${frame("c")}`)).toBe(frame("T02"));
    socket.end();
    expect(await ended).toMatchObject({ status: 0, stdout: "7" });
  });

  it("says so when its port is in use", async () => {
    const other = createServer().listen(0, "127.0.0.1");
    onTestFinished(() => other.close());
    await once(other, "listening");
    const { port } = other.address();
    const { status, stderr } = await swibox(["demo", "--gdb", String(port), "hello"]);
    expect([status, stderr]).toEqual([1, `error: cannot serve GDB on port ${port}: it is in use\n`]);
  });
});

it("escapes the bytes that would frame or repeat in a packet", () => {
  expect(escaped("a#$}*")).toBe("a}\x03}\x04}]}\n");
});
