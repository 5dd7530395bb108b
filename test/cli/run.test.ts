import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { describe, expect, it } from "vitest";
import { runProgram, SWIBOX, swibox } from "../support/command-line.ts";
import { folderWith } from "../support/folders.ts";

const ECHO_KEYS = "loop SWI OS_ReadC\n CMP R0,#13\n SWINE OS_WriteC\n SWIEQ OS_NewLine\n B loop\n";
const run = (source, options = [], more = {}) =>
  swibox(["run", ...options, "prog.s"], { cwd: folderWith({ "prog.s": source }), ...more });

describe("swibox run", () => {
  it("exits with the program's return code, and says nothing about it", async () => {
    const result = await run(' SWI 256+"!"\n LDR R1,=&58454241\n MOV R2,#3\n SWI OS_Exit\n');
    expect(result).toEqual({ status: 3, stdout: "!", stderr: "" });
  });

  it("passes on what follows the file, options and all, from outside the mounted folder", async () => {
    const outside = folderWith({ "prog.s": " GET show.s\n", "show.s": " SWI OS_GetEnv\n SWI OS_Write0\n END\n" });
    const { stdout } = await swibox(["run", join(outside, "prog.s"), "--regs", "two words", "{ > x }"], {
      cwd: folderWith(),
    });
    expect(stdout).toBe('HostFile:$.prog/s --regs "two words" "{ > x }"');
  });

  it.each(["../secret", ".hidden"])("keeps a source outside the mount from reading %s", async (name) => {
    const outside = folderWith({ "in/prog.s": ` INCBIN ${name}\n`, secret: "x", "in/.hidden": "x" });
    const { status, stderr } = await swibox(["run", join(outside, "in/prog.s")], { cwd: folderWith() });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/prog\.s:1:\d+: /)]);
  });

  it("gives 1 and a message on standard error for an abort, after the output so far", async () => {
    const { status, stdout, stderr } = await run(' SWI 256+"A"\n MOV R0,#0\n STR R0,[R0]\n');
    expect([status, stdout]).toEqual([1, "A"]);
    expect(stderr).toMatch(/^Internal error: abort on data transfer at &00008008/);
  });

  it("names the file, line and column of an assembly error", async () => {
    const { status, stderr } = await run(" MOV R0,#0\n MOV R1,#257\n");
    expect([status, stderr.split(" ")[0]]).toEqual([1, "prog.s:2:10:"]);
  });

  it("names a character that Acorn's alphabet lacks", async () => {
    const { stderr } = await swibox(["run", "prog.bas"], { cwd: folderWith({ "prog.bas": 'PRINT "漢"\n' }) });
    expect(stderr).toMatch(/^prog\.bas:1:8: .*U\+6F22 \(漢\)/);
  });

  it("reads keys from a pipe as UTF-8, and gives 3 when they run out", async () => {
    const { status, stdout } = await run(ECHO_KEYS, [], { input: "£1\r\né\n" });
    expect([status, stdout]).toEqual([3, "£1\né\n"]);
  });

  it("gives 124 when time runs out, even with interrupts masked, and still saves the screenshot", async () => {
    const picture = join(folderWith(), "screen.png");
    const mode13 = " SWI 256+22\n SWI 256+13\n SWI OS_IntOff\n B .\n";
    const { status, stderr } = await run(mode13, ["--timeout", "1.5", "--screenshot", picture]);
    const { width, height } = decode(readFileSync(picture));
    expect([status, width, height]).toEqual([124, 320, 256]);
    expect(stderr).toMatch(/--timeout ran out\.\nIt was at a branch to itself/);
  });

  it.each([
    ["turned the MMU off", " MOV R0,#0\n MCR p15,0,R0,c1,c0"],
    ["wiped the page tables", " MOV R0,#0\n MOV R1,#&3000000\n STR R0,[R1,#4*&38]\n STR R0,[R1]\n MCR p15,0,R0,c5,c0"],
    [
      "pointed the SWI and IRQ vectors at themselves",
      " LDR R0,=&EAFFFFFE\n MOV R1,#0\n STR R0,[R1,#8]\n STR R0,[R1,#24]",
    ],
  ])("closes the files and finalises the modules of a program that has %s", async (_, damage) => {
    const cwd = folderWith({
      "last.js": 'module.exports = { title: "Last", final: ({ os }) => os.print("finalised") };',
      "prog.s": ` MOV R0,#&80\n ADR R1,name\n SWI OS_Find\n MOV R1,R0\n MOV R0,#"k"\n SWI OS_BPut
        SWI 256+">"\n SWI OS_EnterOS\n${damage}\n B .\nname DCB "kept",0`,
    });
    const onStart = (child) => child.stdout.once("data", () => child.kill("SIGTERM"));
    const { status, stdout } = await swibox(["run", "--module", "last.js", "prog.s"], { cwd, onStart });
    expect([status, stdout, readFileSync(join(cwd, "kept,ffd"), "latin1")]).toEqual([143, ">finalised", "k"]);
  });

  it("gives 130 when it is interrupted", async () => {
    const onStart = (child) => child.stdout.once("data", () => child.kill("SIGINT"));
    expect((await run(' SWI 256+"A"\n B .\n', [], { input: null, onStart })).status).toBe(130);
  });

  it("stops quietly when its reader goes away", async () => {
    const onStart = (child) => child.stdout.once("data", () => child.stdout.destroy());
    expect(await run('loop SWI 256+"y"\n SWI OS_NewLine\n B loop\n', [], { onStart })).toMatchObject({
      status: 141,
      stderr: "",
    });
  });

  it.runIf(existsSync("/dev/full")).each(["demo hello", "demo", "--help"])(
    "`swibox %s` gives 1 and the cause when its output cannot be written",
    async (words) => {
      expect(await runProgram("sh", ["-c", `"$0" "$1" ${words} >/dev/full`, process.execPath, SWIBOX])).toEqual({
        status: 1,
        stdout: "",
        stderr: "Cannot write the output: no space left on device\n",
      });
    },
  );

  it("lets no control character of the guest's reach standard error", async () => {
    const { stderr } = await run(' ADR R0,error\n SWI OS_GenerateError\nerror DCD 1\n DCB 27,"[2J",7,127,13,0\n');
    expect(stderr).toBe("^[[2J^G^? (Error number &1)\n");
  });

  it("gives 1 and the cause when a module fails as the machine stops", async () => {
    const cwd = folderWith({
      "late.ts": `import { OsError } from "swibox";
        export default { title: "Late", final() { throw new OsError(9, "Could not save"); } };`,
    });
    expect(await swibox(["exec", "--module", "late.ts", "Echo done"], { cwd })).toEqual({
      status: 1,
      stdout: "done\n",
      stderr: "Could not save (Error number &9)\n",
    });
  });

  it("leaves a file whole, old or new, when it is killed in the middle of saving", async () => {
    const cwd = folderWith({
      "save.bas": `DIM a% 1E6,b% 1E6:a%?0=1:a%?1E6=1:b%?0=2:b%?1E6=2
        REPEAT:SYS "OS_File",10,"data",&FFF,,a%,a%+1E6+1:VDU 46:SWAP a%,b%:UNTIL FALSE`,
    });
    await swibox(["run", "save.bas"], {
      cwd,
      onStart: (child) => child.stdout.once("data", () => child.kill("SIGKILL")),
    });
    const data = readFileSync(join(cwd, "data"));
    expect([data.length, data.at(-1)]).toEqual([1_000_001, data[0]]);
  });

  it("prints the final registers, instructions and cycles", async () => {
    const { stderr } = await run(" MOV R4,#&FF\n SUBS R5,R4,R4\n", ["--regs", "--cpu", "arm2"]);
    expect(stderr).toContain("R4  = 000000FF");
    expect(stderr).toContain("Flags: nZCvif  Mode: USR26\nInstructions: 3\nCycles: 5 (4 S, 1 N, 0 I)");
  });

  it("counts the same however often the timer interrupts", async () => {
    const { stderr } = await run(" MOV R0,#1<<19\nloop SUBS R0,R0,#1\n BNE loop\n SWI OS_Exit\n", ["--regs"]);
    expect(stderr).toContain(`Instructions: ${1 + 2 * 2 ** 19 + 1}\n`);
  });

  it("refuses a command line that it would have to cut short", async () => {
    const { status, stderr } = await swibox(["run", "prog.s", "x".repeat(8192)], {
      cwd: folderWith({ "prog.s": " NOP\n" }),
    });
    expect([status, stderr]).toEqual([1, expect.stringContaining("may have 8191 characters")]);
  });

  it("runs an application's folder, if that is inside the mounted folder", async () => {
    const cwd = folderWith({ "!App/!Run,feb": "Echo <Obey$Dir> %0\n" });
    expect((await swibox(["run", "!App/", "one"], { cwd })).stdout).toBe("HostFS:$.!App one\n");
    const outside = await swibox(["run", join(cwd, "!App")], { cwd: folderWith() });
    expect([outside.status, outside.stderr]).toEqual([2, expect.stringContaining(`--dir '${cwd}'`)]);
  });

  it("refuses a file that is no program", async () => {
    const { status, stderr } = await swibox(["run", "notes"], { cwd: folderWith({ notes: "Dear reader\n" }) });
    expect([status, stderr]).toEqual([1, expect.stringContaining("'notes' does not look like a program")]);
  });
});

describe("wrong usage gives 2", () => {
  it.each([
    [["run"], "missing required argument"],
    [["run", "absent.s"], "there is no file 'absent.s'"],
    [["exec", "--memory", "lots", "Cat"], "Give a size from 32K to 24M"],
    [["exec", "--cpu", "arm2", "--bits", "32", "Cat"], "the arm2 has no 32-bit modes"],
    [["demo", "absent"], "there is no demo 'absent'"],
    [["frobnicate"], "frobnicate"],
  ])("%j", async (args, message) => {
    expect(await swibox(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});

describe("the other commands", () => {
  it("exec runs commands and programs in order, and stops at the first error", async () => {
    const cwd = folderWith({ "prog.s": ' SWI 256+"P"\n' });
    const result = await swibox(["exec", "Echo one", "prog/s", "Echo two", "Error 7 Broken", "Echo three"], { cwd });
    expect(result).toEqual({ status: 1, stdout: "one\nPtwo\n", stderr: "Broken (Error number &7)\n" });
  });

  it("shell reads a pipe, carries on after an error, and ends with its input", async () => {
    const { status, stdout } = await swibox(["shell"], { input: "Error 7 Broken\nEcho alive\n" });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/Broken.*\n\*Echo alive\nalive\n/)]);
  });

  it("demo lists the demos with hello first, and runs one", async () => {
    const names = (await swibox(["demo"])).stdout.match(/^\S+(?= +\S)/gm);
    expect([names[0], new Set(names).size]).toEqual(["hello", readdirSync("apps/demos").length - 1]);
    expect(await swibox(["demo", "hello"])).toEqual({ status: 0, stdout: expect.stringMatching(/hello/i), stderr: "" });
  });
});
