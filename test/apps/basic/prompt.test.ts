import { boot } from "swibox/testing";
import { expect, it } from "vitest";

/** Types lines at the prompt, and gives what was printed in answer to them. */
function session(lines, machine = boot()) {
  machine.type(`${lines.join("\n")}\nQUIT\n`);
  const printed = machine.command("BASIC").split("\n");
  return printed.slice(printed.findIndex((line) => line.startsWith(">"))).filter((line) => /^[^>]/.test(line));
}

// The layouts and messages here are those of Acorn's BASIC, but for HELP's.

it("keeps numbered lines in order, replaces them and deletes them", () => {
  expect(session(["30 C", "10 A", "20 B", "10 P.1", "30", "LIST"])).toEqual(["   10 PRINT1", "   20 B"]);
});

it("lists a range, or the lines that hold something", () => {
  const program = ["1A", "2PRINT", "3B", "4PRINT"];
  expect(session([...program, "LIST 2,3", "LIST ,1", "LIST 4,", "LIST IFPRINT"])).toEqual(
    ["2PRINT", "3B", "1A", "4PRINT", "2PRINT", "4PRINT"].map((line) => `    ${line}`),
  );
});

it("lays a listing out as Acorn's LISTO does", () => {
  const program = ["10FOR I=1 TO 2:REPEAT", "20IF I THEN", "30ELSE", "40ENDIF", "50UNTIL 1:NEXT"];
  expect(session([...program, "LISTO 7", "LIST", "LISTO 24", "LIST 10"])).toEqual([
    "   10 FOR I=1 TO 2:",
    "      REPEAT",
    "   20     IF I THEN",
    "   30       ELSE",
    "   40     ENDIF",
    "   50 UNTIL 1:",
    "      NEXT",
    "for I=1 to 2:repeat",
  ]);
});

it("warns of brackets and quotes that do not match, but not in a remark or a command", () => {
  const lines = ['1PRINT ("a', "2PRINT )(", "3PRINT LE.", "4REM (", "5IF A THEN *FX ("];
  const [brackets, quotes] = ["Warning: unmatched ()", 'Warning: unmatched "'];
  expect(session(lines)).toEqual([brackets, quotes, brackets, brackets]);
});

it("reads DATA from the start for each line that is typed", () => {
  expect(session(["1DATA 5,6", "READ a:PRINT ;a", "READ a:PRINT ;a"])).toEqual(["5", "5"]);
});

it("renumbers references, and reports those that lead nowhere", () => {
  expect(session(["1GOTO 2", "2GOSUB 9", "RENUMBER 100,5", "LIST", "RENUMBER 1,0"])).toEqual([
    "Failed with 9 on line 105",
    "  100GOTO 105",
    "  105GOSUB 9",
    "Silly!",
  ]);
});

it("deletes a range, and recovers from NEW", () => {
  expect(session(["1A", "2B", "3C", "DELETE 2,3", "NEW", "LIST", "OLD", "LIST"])).toEqual(["    1A"]);
});

it("offers line numbers with AUTO, until they run out", () => {
  expect(session(["AUTO 65270,5", "A=1", "B=2", "LIST"])).toEqual(["65270A=1", "65275B=2", "65270A=1", "65275B=2"]);
});

it("keeps variables and procedures after a run, until the program is changed", () => {
  const lines = ["10x=5:END", "20DEF FNtwice(n)=2*n", "RUN", "PRINT ;FNtwice(x)", "30REM", "PRINT x"];
  expect(session(lines)).toEqual(["10", "Unknown or missing variable"]);
});

it("reports an error with its line, and warns of a doubtful line", () => {
  expect(session(["10PRINT 1/0", "RUN", "PRINT ;ERL", "20PRINT (", "10 LIST", "RUN"])).toEqual([
    "Division by zero at line 10",
    "10",
    "Warning: unmatched ()",
    "Syntax error at line 10",
  ]);
});

it("saves and loads, tokenised and as text", () => {
  const machine = boot();
  const lines = [
    "10REM >named",
    "20PRINT",
    "SAVE",
    'TEXTSAVE "text"',
    "NEW",
    'TEXTLOAD "text"',
    'APPEND "named"',
    "LIST",
  ];
  expect(session(lines, machine)).toEqual(["   10REM >named", "   20PRINT", "  100REM >named", "  110PRINT"]);
  const read = (name) => Buffer.from(machine.with((os) => os.files.read(name))).toString("latin1");
  expect(read("named")).toBe("\r\0\n\x0c\xf4 >named\r\0\x14\x05\xf1\r\xff");
  expect(read("text")).toBe("   10REM >named\n   20PRINT\n");
  expect(machine.swi("OS_File", 23, "named")[6]).toBe(0xffb);
});

it("keeps an installed library across NEW, below the old HIMEM", () => {
  const lines = ["1DEF FNa=7", 'SAVE "lib"', "H%=HIMEM", 'INSTALL "lib"', "NEW", 'PRINT ;FNa;" ";HIMEM<H%'];
  expect(session(lines)).toEqual(["7 -1"]);
});

it("lists variables", () => {
  const listing = session(["1DEF PROCa(n,RETURN s$):ENDPROC", 'b$="hi":DIM c(2,3):PROCa(1,b$):Z%=-7', "LVAR"]);
  expect(listing.slice(7)).toEqual([
    "Y% = 0              Z% = -7",
    "Dynamic variables:",
    'b$ = "hi"           c(2,3)              n = 0               s$ = ""',
    "Procedures:",
    "PROCa(real,RETURN string)",
  ]);
});

it("explains keywords, and runs star commands", () => {
  expect(session(["HELP LEN", "HELP SW.", "HELP VO", "*Echo hello"])).toEqual([
    "LEN s$: the number of characters.",
    "SWAP a,b: exchanges two variables or arrays.",
    "VOICE VOICES",
    "hello",
  ]);
});

it("takes -load and -chain, and refuses other options", () => {
  const machine = boot();
  machine.with((os) => os.files.write("prog", 'PRINT "ran ";QUIT'));
  expect(machine.type("LIST\nQUIT\n").command("BASIC -load prog")).toContain('>LIST\n   10PRINT "ran ";QUIT\n');
  expect(machine.type("QUIT\n").command("BASIC -chain prog")).toBe("ran 0\n>QUIT\n");
  expect(machine.command("BASIC -quit prog")).toBe("ran -1\n");
  expect(() => machine.command("BASIC -fly prog")).toThrow(/^Syntax: \*BASIC/);
});
