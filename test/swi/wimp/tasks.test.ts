import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { bytes, desk, MENU, mouseAt, SELECT, TASK, windowWords } from "./support.ts";

/** A BASIC task, with a block at b% and its handle in me%. FNwait(n) polls until a message with that action comes. */
const task = (name, body) => `DIM b% 255
SYS "Wimp_Initialise",200,&4B534154,"${name}" TO ,me%
${body}
END
DEF FNwait(action%)
REPEAT SYS "Wimp_Poll",1,b% TO r%:UNTIL r%>=17 AND b%!16=action%
=r%
DEF PROCsend(reason%,action%,to%,ref%)
!b%=24:b%!12=ref%:b%!16=action%:SYS "Wimp_SendMessage",reason%,b%,to%
ENDPROC
DEF PROCidle
REPEAT SYS "Wimp_Poll",0,b% TO r%:UNTIL r%=0
ENDPROC`;

function withFiles(files, options) {
  const machine = boot(options);
  machine.with((os) => {
    os.variables.set("Wimp$Font", "");
    for (const [name, text] of Object.entries(files)) {
      os.files.write(
        `RAM:$.${name}`,
        new TextEncoder().encode(text),
        name.endsWith("/s") ? 0xfff : name.startsWith("!") ? 0xfeb : 0xfd1,
      );
    }
    os.command("Dir RAM:$");
  });
  return machine;
}

const lines = (text) => text.trim().split("\n");

describe("tasks", () => {
  it("each have their own memory at &8000, and run until they poll", () => {
    const machine = withFiles({
      child: task(
        "Child",
        'x%=2:PRINT "child starts":r%=FNwait(99):PRINT "child has ";x%;" in ";(HIMEM-&8000)/1024;"K"',
      ),
    });
    const parent = `x%=1:SYS "Wimp_StartTask","Run child" TO c%:PRINT "parent has ";x%
SYS "Wimp_ReadSysInfo",0 TO n%:SYS "TaskManager_TaskNameFromHandle",c% TO n$:PRINT ;n%;" ";n$
PROCsend(17,99,c%,0):r%=FNwait(&400C3):PRINT b%!4=c%`;
    expect(lines(machine.basic(task("Parent", parent))).map((line) => line.trim())).toEqual([
      "child starts",
      "parent has 1",
      "2 Child",
      "child has 2 in 640K",
      "-1",
    ]);
  });

  it("keep their registers and floating point across a poll", () => {
    const machine = withFiles({
      "child/s": ` MOV r0,#200\n LDR r1,=&4B534154\n ADR r2,block\n SWI Wimp_Initialise\nloop MVFD f0,#1\n MOV r7,#0\n MOV r0,#0\n ADR r1,block\n SWI Wimp_Poll\n LDR r2,[r1,#16]\n CMP r0,#17\n CMPEQ r2,#0\n BNE loop\n SWI OS_Exit\n LTORG\nblock SPACE 256\n`,
    });
    const parent = ` MOV r0,#200\n LDR r1,=&4B534154\n ADR r2,name\n SWI Wimp_Initialise\n MVFD f0,#5\n MOV r7,#'0'
 ADR r0,name\n SWI Wimp_StartTask\n MOV r6,#20\nloop MOV r0,#0\n ADR r1,block\n SWI Wimp_Poll\n SUBS r6,r6,#1\n BNE loop
 FIX r0,f0\n ADD r0,r0,r7\n SWI OS_WriteC\n MOV r0,#17\n ADR r1,quit\n MOV r2,#0\n SWI Wimp_SendMessage\n SWI OS_Exit\n LTORG
quit DCD 20,0,0,0,0\nname DCB "Run child/s",0\n ALIGN\nblock SPACE 256\n`;
    expect(machine.assembly(parent)).toBe("5");
  });

  it("go on when one crashes, and the crash is reported", () => {
    const machine = withFiles({
      bad: task("Bad", "PROCidle:!&7F000000=1"),
      good: task("Good", 'r%=FNwait(&400C3):PRINT "still here"'),
    });
    expect(
      machine.basic(task("Parent", 'SYS "Wimp_StartTask","Run good":SYS "Wimp_StartTask","Run bad":r%=FNwait(&400C3)')),
    ).toBe("still here\n");
    expect(machine.log).toMatch(/^Bad: .*abort on data transfer/);
  });

  it("outlive the program that started them, and give their memory back", () => {
    const machine = withFiles({ child: task("Child", 'r%=FNwait(&400C3):PRINT "last"') });
    machine.basic(task("First", ""));
    const free = machine.kernel.addressSpace.freeBytes;
    expect(machine.basic(task("Parent", 'SYS "Wimp_StartTask","Run child":PRINT "first"'))).toBe("first\nlast\n");
    expect([machine.swi("Wimp_ReadSysInfo", 0)[0], machine.kernel.addressSpace.freeBytes]).toEqual([0, free]);
  });

  it("start from *WimpTask in a task, in an Obey file, or with no desktop", () => {
    const machine = withFiles({
      child: task("Child", 'PRINT "child":r%=FNwait(0)'),
      quit: task("Quitter", "PROCsend(17,0,0,0)"),
      "!Boot": "WimpTask Run child\nEcho between\nWimpTask Run quit\nEcho after",
    });
    expect(machine.basic(task("Parent", 'OSCLI "WimpTask Run child":PRINT "parent":PROCsend(17,0,0,0)'))).toBe(
      "child\nparent\n",
    );
    expect(machine.command("Run !Boot")).toBe("child\nbetween\nafter\n");
    expect(() => machine.command("WimpTask Run nothing")).toThrow(/not found/);
    expect(() => machine.swi("Wimp_StartTask", "Run child")).toThrow("Can't start task from here");
  });

  it("get 0 for a command that is not a task", () => {
    const output = withFiles({}).basic(task("Parent", 'SYS "Wimp_StartTask","Echo hello" TO c%:PRINT ;c%'));
    expect(output).toBe("hello\n0\n");
  });

  it("do not have their vector claims called while they are paged out", () => {
    const claim = `DIM c% 99:P%=c%:[OPT 2:CMP R0,#ASC"a":MOVEQ R0,#ASC"b":MOVS PC,R14:]
SYS "OS_Claim",3,c%:r%=FNwait(99):PRINT "a"`;
    const machine = withFiles({ child: task("Child", claim) });
    const parent = 'SYS "Wimp_StartTask","Run child" TO c%:PRINT "a":PROCsend(17,99,c%,0):r%=FNwait(&400C3):PRINT "a"';
    expect(machine.basic(task("Parent", parent))).toBe("a\nb\na\n");
  });

  it("copy memory to each other", () => {
    const machine = withFiles({ child: task("Child", "r%=FNwait(99):PRINT $&9F000") });
    const parent = `SYS "Wimp_StartTask","Run child" TO c%:$b%="sent across":SYS "Wimp_TransferBlock",me%,b%,c%,&9F000,12
SYS "XWimp_TransferBlock",me%,b%,c%,&300000,12 TO e%:PRINT ~!e%:PROCsend(17,99,c%,0)`;
    expect(lines(machine.basic(task("Parent", parent)))).toEqual(["29D", "sent across"]);
  });
});

describe("messages", () => {
  const listener = (name, answer) => task(name, `REPEAT r%=FNwait(99):PRINT "${name} ";r%:${answer}:UNTIL b%!20=1`);

  it("go round every task and come back, unless one acknowledges", () => {
    const machine = withFiles({
      a: listener("A", "IF b%!20=1 THEN PROCsend(19,99,b%!4,b%!8)\nx%=0"),
      b: task("B", 'r%=FNwait(99):PRINT "B ";r%:r%=FNwait(0)'),
    });
    const parent = `SYS "Wimp_StartTask","Run a":SYS "Wimp_StartTask","Run b"
b%!20=0:PROCsend(18,99,0,0):ref%=b%!8:PRINT "self ";FNwait(99):r%=FNwait(99):PRINT "back ";r%;" ";b%!8=ref%
b%!20=1:PROCsend(18,99,0,0):r%=FNwait(99):REPEAT SYS "Wimp_Poll",0,b% TO r%:IF r%=19 THEN PRINT "back again"
UNTIL r%=0:PROCsend(17,0,0,0)`;
    expect(lines(machine.basic(task("Parent", parent)))).toEqual(["self 18", "A 18", "B 18", "back 19 -1", "A 18"]);
  });

  it("are filtered by the task's list, and by its mask", () => {
    const wimp = desk({ initialise: [310, TASK, "Test", bytes([7, 0])] });
    const send = (action, reason = 17) =>
      wimp.machine.swi("Wimp_SendMessage", reason, bytes([20, 0, 0, 0, action]), wimp.handle);
    const actions = () => wimp.events(17, 18, 19).map((event) => [event[0], event[5]]);
    for (const action of [6, 7, 0]) send(action);
    expect(actions()).toEqual([
      [17, 7],
      [17, 0],
    ]);
    wimp.machine.swi("Wimp_AddMessages", bytes([6, 0]));
    wimp.machine.swi("Wimp_RemoveMessages", bytes([7, 0]));
    send(6);
    send(7, 18);
    expect(actions()).toEqual([
      [17, 6],
      [19, 7],
    ]);
    send(6);
    expect([wimp.poll(1 << 17), wimp.poll()]).toEqual([[0], [0]]);
  });

  it("all reach a task that gives no list, until it names some", () => {
    const wimp = desk({ initialise: [310, TASK, "Test", 0] });
    const heard = () => {
      for (const action of [6, 7]) wimp.machine.swi("Wimp_SendMessage", 17, bytes([20, 0, 0, 0, action]), 0);
      return wimp.events(17).map((event) => event[5]);
    };
    expect(heard()).toEqual([6, 7]);
    wimp.machine.swi("Wimp_AddMessages", bytes([7, 0]));
    expect(heard()).toEqual([7]);
  });

  it("find a window's owner, carry other events, and are checked", () => {
    const wimp = desk();
    const window = wimp.create();
    const send = (reason, words, to) => wimp.machine.swi("Wimp_SendMessage", reason, bytes(words), to);
    expect(send(19, [20, 0, 0, 0, 0], window)[2]).toBe(wimp.handle);
    send(3, [window], window);
    expect(wimp.poll()).toEqual([3, window]);
    expect(() => send(17, [22, 0, 0, 0, 0], 0)).toThrow("Message block is too big / not a multiple of 4");
    expect(() => send(15, [20], 0)).toThrow("Illegal reason code given to SendMessage");
    expect(() => send(17, [20, 0, 0, 0, 0], 4444)).toThrow("Illegal task handle");
  });
});

describe("polling", () => {
  it("holds null events back until Wimp_PollIdle's time", () => {
    const { machine, block } = desk();
    const [start] = machine.swi("OS_ReadMonotonicTime");
    expect(machine.swi("Wimp_PollIdle", 0, block, start + 500)[0]).toBe(0);
    expect(machine.swi("OS_ReadMonotonicTime")[0] - start).toBe(500);
  });

  it("wakes for a poll word, which must not be in the application space", () => {
    const wimp = desk({ initialise: [310, TASK, "Test", 0] });
    const word = wimp.machine.allocate(4);
    wimp.machine.with((os) => os.callAfter(30, () => os.memory.writeWord(word, 77)));
    expect(wimp.poll(1 | (1 << 22), word)).toEqual([13, word, 77]);
    expect(() => wimp.poll(1 << 22, 0x9000)).toThrow("Illegal Wimp_Poll pointer in R3");
  });

  it("lets a filter change the mask, and claim an event", () => {
    const wimp = desk();
    const { machine } = wimp;
    const { symbols } = machine.load(
      "before ORR r0,r0,#1<<17\n MOV pc,lr\nafter CMP r0,#3\n MOVEQ r0,#-1\n MOV pc,lr\n",
    );
    const send = (reason, words) => machine.swi("Wimp_SendMessage", reason, bytes(words), wimp.handle);
    machine.swi("Wimp_RegisterFilter", 0, symbols.before);
    machine.swi("Wimp_RegisterFilter", 1, symbols.after);
    send(17, [20, 0, 0, 0, 5]);
    send(3, [7]);
    send(4, [7]);
    expect(wimp.events(3, 4, 17)).toEqual([[4, 7]]);
  });

  it("opens a command window only when something is printed, and redraws afterwards", () => {
    const wimp = desk();
    const { machine } = wimp;
    machine.swi("Wimp_CommandWindow", "Title");
    const state = () => [
      machine.swi("Wimp_ReadSysInfo", 3)[0],
      machine.with((os) => os.variables.get("Wimp$State")),
      wimp.colourAt(800, 600),
    ];
    expect(state()).toEqual([1, "desktop", 4]);
    machine.swi("OS_WriteC", 65);
    expect(state()).toEqual([0, "commands", 0]);
    machine.swi("Wimp_CommandWindow", -1);
    wimp.events();
    expect(state()).toEqual([1, "desktop", 4]);
  });

  it("refuses a program that is not a task, or that gives a bad version", () => {
    const wimp = desk({ initialise: null });
    expect(() => wimp.poll()).toThrow("Invalid Wimp operation in this context");
    expect(() => wimp.machine.swi("Wimp_Initialise", 100, TASK, "Old")).toThrow(
      "Bad version number passed to Wimp_Initialise",
    );
  });

  it("runs an Arthur program in its own mode and colours, with clicks on the backdrop", () => {
    const wimp = desk({ initialise: null });
    wimp.machine.swi("OS_WriteN", "\x16\x1f", 2);
    wimp.machine.swi("Wimp_Initialise");
    const [window] = wimp.machine.swi("Wimp_CreateWindow", 0, bytes(windowWords({ flags: 31, background: 4 })));
    wimp.open(window, [200, 400, 600, 800]);
    expect(wimp.click(1000, 60, MENU).events(6)).toEqual([[6, 1000, 60, 2, -1, -1]]);
    expect([window, wimp.colourAt(1000, 60), wimp.machine.screen.image().colourAt(200, 300)]).toEqual([
      1, 15, 0x0000ff,
    ]);
  });
});

describe("slots", () => {
  it("change with *WimpSlot outside the desktop, until the program ends", () => {
    const machine = withFiles({
      size: "PRINT ;(HIMEM-&8000)/1024",
      "!Run": "WimpSlot -min 96K -max 96k\nRun size\nWimpSlot 5M\nRun size",
    });
    expect(machine.command("Run !Run") + machine.command("Run size")).toBe("96\n5120\n4096\n");
    expect(() => machine.command("WimpSlot -min 100M")).toThrow(/^102400K free memory is needed/);
    expect(() => machine.command("WimpSlot -size 4")).toThrow(/^Syntax/);
  });

  it("change with Wimp_SlotSize", () => {
    const machine = withFiles({
      child: task("Child", 'PRINT ;HIMEM-&8000:SYS "Wimp_SlotSize",200000,-1 TO s%:PRINT ;s%:?(&8000+s%-1)=1'),
    });
    expect(machine.basic(task("Parent", 'SYS "Wimp_SlotSize",-1,65536:SYS "Wimp_StartTask","Run child"'))).toBe(
      "65536\n200704\n",
    );
  });
});

describe("Wimp_ReportError", () => {
  const error = Buffer.from("\0\0\0\0It broke\0");

  it("waits for a key or a click, and logs the message when nobody is looking", () => {
    const wimp = desk();
    const { machine } = wimp;
    const report = (flags) => machine.swi("Wimp_ReportError", error, flags, "Test")[1];
    machine.type("\n\x1b\n\x1b");
    expect([report(3), report(3), report(7), report(7)]).toEqual([1, 2, 2, 1]);
    machine.whenWaiting(() => machine.port.inbox.push(mouseAt(900, 530, SELECT), mouseAt(900, 530)));
    expect(report(3)).toBe(2);
    expect(machine.log).toContain("Message from Test: It broke");
    wimp.events();
    expect(wimp.colourAt(800, 600)).toBe(4);
  });

  it("prints the message outside the desktop", () => {
    const machine = boot();
    expect([machine.swi("Wimp_ReportError", error, 17, "Title")[1], machine.output]).toEqual([1, "Title: It broke\n"]);
  });
});

describe("Escape", () => {
  const terminal = { columns: 80, rows: 32, page: true };
  const escapeKey = { type: "key", key: "Escape" };

  it("asks a lone task to quit, and then makes it", () => {
    const machine = withFiles({}, { terminal });
    const press = () => machine.port.inbox.push(escapeKey);
    machine.whenWaiting(press).basic(task("Polite", "r%=FNwait(0)"));
    expect(() => machine.whenWaiting(press).whenWaiting(press).basic(task("Deaf", "r%=FNwait(99)"))).toThrow(/^Escape/);
    expect(machine.swi("OS_ReadModeVariable", -1, 12)[2]).toBe(255);
  });

  const pressing = (times) => {
    const machine = withFiles({}, { terminal });
    for (let press = 0; press < times; press++) machine.whenWaiting(() => machine.port.inbox.push(escapeKey));
    return machine;
  };

  it("stops a task whose error handler goes back to its poll loop", () => {
    expect(() => pressing(2).basic(task("Stubborn", "ON ERROR A%+=1\nr%=FNwait(99)"))).toThrow(/^Escape/);
  });

  it("stops a task that puts up one error box after another, at the fourth press", () => {
    const machine = pressing(4);
    const body = 'ON ERROR OSCLI "SetEval Boxes "+STR$(A%+1):A%+=1:SYS "Wimp_ReportError","    Again",1,""\nERROR 1,""';
    expect(() => machine.basic(task("Faulty", body))).toThrow(/^Escape/);
    expect(machine.with((os) => os.variables.get("Boxes"))).toBe("4");
  });

  it("stops a task that never polls, when it is pressed twice", () => {
    const machine = withFiles({}, { terminal });
    machine.with((os) => os.callAfter(50, () => machine.port.inbox.push(escapeKey, escapeKey)));
    expect(() => machine.basic(task("Stuck", 'REPEAT SYS "OS_Byte",19:UNTIL FALSE'))).toThrow(/^Escape/);
  });
});
