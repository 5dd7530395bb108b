import { describe, expect, it } from "vitest";
import { machineWith } from "./support.ts";

describe("other files", () => {
  it("lend definitions with LIBRARY, and errors in them say so", () => {
    const machine = machineWith({ lib: "REM >Maths\nDEF FNinverse(n)=1/n" });
    const source = 'ON ERROR PRINT REPORT$;" ";ERL:END\nLIBRARY "lib":PRINT ;FNinverse(4):PRINT FNinverse(0)';
    expect(machine.basic(source)).toBe('0.25\nDivision by zero in "Maths" 20\n');
  });

  it("lend other definitions of the same names after CLEAR", () => {
    const machine = machineWith({ lib0: "DEF FNa=10", lib1: "DEF FNa=11", lib2: "DEF FNa=12" });
    const source = 'FOR I%=0 TO 4:CLEAR:LIBRARY "lib"+STR$(I% MOD 3):PRINT ;FNa;"=";EVAL "FNa";" ";:NEXT';
    expect(machine.basic(source)).toBe("10=10 11=11 12=12 10=10 11=11 ");
  });

  it("do not change the meaning of a name that has been called", () => {
    const machine = machineWith({ old: "DEF FNa=1\nDEF FNb=1", new: "DEF FNa=2\nDEF FNb=2" });
    expect(machine.basic('LIBRARY "old":PRINT ;FNa;:LIBRARY "new":PRINT ;FNa;FNb')).toBe("112\n");
  });

  it("lend them with OVERLAY", () => {
    const machine = machineWith({ one: "DEF FNa=1", two: "DEF FNb=2" });
    expect(machine.basic('DIM n$(2):n$()="one","two":OVERLAY n$():PRINT ;FNb;FNa')).toBe("21\n");
  });

  it("are run by CHAIN, which keeps only the static variables", () => {
    const machine = machineWith({ next: "ON ERROR PRINT REPORT$:END\nPRINT ;A%:PRINT a%" });
    expect(machine.basic('A%=1:a%=2:CHAIN "next"')).toBe("1\nUnknown or missing variable\n");
  });
});

describe("a program's text, as people save it", () => {
  const LINES = [
    "10 REM caf\xe9 \xff",
    '20 DEF FNa="na\xefve"+STR$ FNb',
    "30 DEF FNb",
    "40 IF TRUE THEN",
    "50 =7",
    "60 ENDIF",
  ];
  const FILES = {
    "UTF-8 with a BOM and CRLF": Buffer.from(`\ufeff${LINES.join("\r\n")}`),
    "UTF-16 with tabs": Buffer.from(`\ufeff${LINES.map((line) => `\t${line}\t\n`).join("")}`, "utf16le"),
    "Latin-1 with CR, starting with a blank line": Buffer.from(`\r${LINES.join("\r")}\r`, "latin1"),
    "decomposed, with LF-CR, hard spaces and form feeds": Buffer.from(LINES.join("\xa0\n\r\f\n\r").normalize("NFD")),
  };

  it.each(Object.keys(FILES))("means the same to every statement that reads it: %s", (name) => {
    const machine = machineWith({ file: FILES[name] });
    for (const statement of ["LOAD", "TEXTLOAD", "APPEND", "LIBRARY", "INSTALL"]) {
      const printed = machine.type(`${statement} "file"\nPRINT FNa\nQUIT\n`).command("BASIC");
      expect(printed, statement).toContain(">PRINT FNa\nna\xefve7\n");
    }
  });

  it("is refused with the line and the cause, and the program in memory is kept", () => {
    const machine = machineWith({ file: Buffer.from("REM\nPRINT \u201chi\u201d") });
    const printed = machine.type('10REM kept\nCHAIN "file"\nLIST\nQUIT\n').command("BASIC");
    expect(printed).toMatch(/\nfile:2: A curly quote.*\n>LIST\n {3}10REM kept\n/);
  });
});
