import { boot } from "swibox/testing";
import { expect, it } from "vitest";
import { mouseAt, SELECT, WIMP_RGB } from "../swi/wimp/support.ts";

const CHIP = [1530, 80];
const EXIT = [1500, 118];

/** A machine with a person at the page. Each step is a list of messages, or a function, for when it is next idle. */
function desktop(files, ...steps) {
  const machine = boot({ terminal: { columns: 80, rows: 32, page: true } });
  machine.with((os) => {
    os.variables.set("Wimp$Font", "");
    os.command("Dir RAM:$");
    for (const [name, text] of Object.entries(files)) os.files.write(name, new TextEncoder().encode(text), 0xfd1);
  });
  for (const step of steps) {
    machine.whenWaiting(() => (Array.isArray(step) ? machine.port.inbox.push(...step) : step(machine)));
    // A step's messages are read, and their results drawn, before the machine waits again.
    machine.whenWaiting(() => {});
  }
  return machine;
}

const click = (x, y) => [mouseAt(x, y), mouseAt(x, y, SELECT), mouseAt(x, y)];
const key = (name, modifiers) => [{ type: "key", key: name, ...modifiers }];
const text = (typed) => [{ type: "text", text: typed }];
const leave = key("F12", { shift: true, ctrl: true });
const variable = (machine, name) => machine.with((os) => os.variables.get(name));
const taskCount = ({ kernel }) => kernel.os.swi("Wimp_ReadSysInfo", 0)[0];
const pollLoop = (name, handlers, start = "") => `DIM b% 255
SYS "Wimp_Initialise",200,&4B534154,"${name}"
${start}
REPEAT SYS "Wimp_Poll",1,b% TO r%
${handlers}
UNTIL FALSE`;

it("goes back to the prompt from its menu, closing even a task that ignores Message_Quit", () => {
  const counts = [];
  const machine = desktop(
    { deaf: pollLoop("Deaf", "") },
    (seen) => counts.push(taskCount(seen)),
    click(...CHIP),
    click(...EXIT),
  );
  machine.command("Desktop Run deaf");
  expect([...counts, machine.with(() => taskCount(machine)), machine.screen.image().height]).toEqual([2, 0, 256]);
});

it("stays when a task objects to Message_PreQuit", () => {
  const objects =
    'IF r%=18 AND b%!16=8 THEN n%+=1:OSCLI "Set Asked "+STR$n%:IF n%=1 THEN b%!12=b%!8:SYS "Wimp_SendMessage",19,b%,b%!4';
  const machine = desktop({ editor: pollLoop("Editor", objects, "n%=0") }, leave, leave);
  machine.command("Desktop Run editor");
  expect(variable(machine, "Asked")).toBe("2");
});

it("shows a crash in a box, and carries on", () => {
  const seen = [];
  const look = (machine) => seen.push([machine.screen.image().colourAt(400, 300), taskCount(machine)]);
  desktop({ bad: pollLoop("Bad", "PRINT 1/0") }, look, key("Enter"), look, leave).command("Desktop Run bad");
  expect(seen.map(([colour]) => colour === WIMP_RGB[4])).toEqual([false, true]);
  expect(seen.map(([, tasks]) => tasks)).toEqual([1, 1]);
});

it("gives a command line for F12, and its mode back after a program that changes it", () => {
  const widths = [];
  const look = (machine) => widths.push(machine.screen.image().width);
  const machine = desktop(
    { game: "MODE 13" },
    key("F12"),
    text("Set Typed yes\ngame\n"),
    look,
    text("\n"),
    look,
    leave,
  );
  machine.command("Desktop");
  expect([variable(machine, "Typed"), widths]).toEqual(["yes", [320, 800]]);
});

it("waits for a key after a command has printed something", () => {
  const machine = desktop({}, text(" "), leave);
  let printed = "";
  machine.with((os) =>
    os.claim("WrchV", ({ r }) => {
      printed += String.fromCharCode(r[0]);
    }),
  );
  machine.command("Desktop Echo hello");
  expect(printed).toMatch(/hello\s+Press SPACE or click mouse to continue/);
});

it("has no directory viewers until it is started", () => {
  expect(() => boot().command("Filer_OpenDir RAM:$")).toThrow("Use *Desktop to start the desktop first");
});

it("changes its own mode without a prompt", () => {
  const seen = [];
  desktop({}, (machine) => seen.push(machine.screen.image().colourAt(320, 10)), leave).command("Desktop WimpMode 12");
  expect(seen).toEqual([WIMP_RGB[4]]);
});

it("runs a file from a directory viewer, and tells a task where to save", () => {
  const saver = `DIM b% 255:SYS "Wimp_GetPointerInfo",,b%:w%=b%!12
SYS "Wimp_Initialise",200,&4B534154,"Saver"
!b%=52:b%!12=0:b%!16=1:b%!20=w%:b%!40=&FFF:$(b%+44)="Notes"+CHR$0:SYS "Wimp_SendMessage",17,b%,w%
REPEAT SYS "Wimp_Poll",1,b% TO r%:UNTIL r%=17 AND b%!16=2
SYS "XOS_GenerateError",b%+44 TO p$:OSCLI "Set Path "+p$`;
  const machine = desktop({ saver }, [...click(168, 1040), ...click(168, 1040)], leave);
  machine.command("Desktop Filer_OpenDir RAM:$");
  expect(variable(machine, "Path")).toMatch(/^RAM:.*\$\.Notes$/);
});

it("drops every task when the machine is told to abandon what is running", () => {
  const machine = desktop({ deaf: pollLoop("Deaf", "") }, ({ kernel }) => {
    kernel.os.addCallback(() => {
      kernel.modules.announce(0, 0x27);
      kernel.environment.abandon();
    });
  });
  const { application } = machine.kernel.addressSpace;
  machine.command("Desktop Run deaf");
  expect(machine.kernel.addressSpace.application).toBe(application);
  expect([machine.with(() => taskCount(machine)), application.size]).toEqual([0, 4 << 20]);
});

it.each(["spiro", "bases"])("runs the %s demo alone, until Escape", (name) => {
  const seen = [];
  desktop({}, (machine) => seen.push(taskCount(machine)), key("Escape")).command(`Demos ${name}`);
  expect(seen).toEqual([1]);
});
