import { boot } from "swibox/testing";
import { describe, expect, it, vi } from "vitest";
import { machineWith, run } from "./support.ts";

describe("compiled code", () => {
  it("drops old evaluations, but not one that is under way", () => {
    const source = `PRINT ;EVAL("1+FNmany+2"):END
      DEF FNmany:FOR i%=1 TO 1100:s%=EVAL("s%+"+STR$ i%+"E0"):NEXT:=s%`;
    expect(run(`s%=0:${source}`)).toBe(`${3 + (1100 * 1101) / 2}\n`);
  });

  it("takes heap once for each procedure, however many there are", () => {
    const names = Array.from({ length: 1600 }, (_, number) => `PROCp${1000 + number}`);
    const source = [
      "E%=END:FOR I%=1 TO 2",
      ...names,
      "NEXT:PRINT ;END-E%:END",
      ...names.map((name) => `DEF ${name}:ENDPROC`),
    ];
    // Acorn's takes 24 bytes for a name of five letters.
    expect(run(source.join("\n"))).toBe(`${24 * names.length}\n`);
  });

  it("takes a CASE of any size", () => {
    const clauses = Array.from({ length: 4200 }, (_, value) => `WHEN ${value}:PRINT ;${2 * value}`);
    expect(run(["CASE 4199 OF", ...clauses, "ENDCASE"].join("\n"))).toBe("8398\n");
  });

  it("never holds the program's text, as JavaScript or on its way to WebAssembly", () => {
    const program = (name, text) => `${name}=1:${name}$="${text}":DIM ${name}%(1),c% 99:READ ${name}$,${name}
      FOR i%=1 TO 3000:${name}%(1)=EVAL "FN${name}(${name})+LEN""${text}""":IF ${name}$="${text}" PROC${name}
      NEXT:TRACE PROC:PROC${name}:TRACE OFF:INPUT "${text}" ${name}$:P%=c%:[OPT 0:.${name} EQUS "${text}" ;${text}
      ]:SYS "OS_Write0","${text}":*|${text}
      ON ERROR END
      ERROR 1,"${text}"
      DEF FN${name}(${name})=${name}
      DEF PROC${name}:LOCAL ${name}$:ENDPROC
      DATA ${text},${name}`;
    const generatedFor = (source) => {
      const machine = boot().type("\n");
      const compiled = vi.spyOn(globalThis, "Function");
      machine.basic(source);
      const sources = compiled.mock.calls.map((args) => args.join());
      compiled.mockRestore();
      return sources;
    };
    // The two differ in every name and string, and only in those.
    const plain = generatedFor(program("abcdefg", "abcdefghijklmnopq"));
    expect(plain.some((source) => source.includes("late=>"))).toBe(true);
    expect(generatedFor(program("process", "`'\\*/);throw(1)//"))).toEqual(plain);
  });

  it("goes back to JavaScript when the machine has made too many modules, and gives the same answer", () => {
    const machine = boot({ wasmModules: 2 });
    const admit = vi.spyOn(machine.kernel.wasmBudget, "admit");
    const source = 'FOR n%=1 TO 8:FOR i%=1 TO 3000:T%+=EVAL("i%"+STRING$(n% MOD 4,"+1")):NEXT:NEXT:PRINT ;T%';
    expect(machine.basic(source)).toBe(`${(8 * 3000 * 3001) / 2 + 3000 * 2 * (0 + 1 + 2 + 3)}\n`);
    expect(admit.mock.calls.length).toBeGreaterThan(2);
  });

  it("takes up each task where it left off, in the middle of a function", () => {
    const task = `DIM b% 255:SYS "Wimp_Initialise",200,&4B534154,"Task"
      SYS "OS_ReadVarVal","Number",b%,9,0,3:n%=?b%-48
      total%=n%*100+FNwait+FNwait:OSCLI "Set Total"+STR$ n%+" "+STR$ total%:SYS "Wimp_CloseDown":END
      DEF FNwait:SYS "Wimp_Poll",0,b%:=n%`;
    const machine = machineWith({ task });
    const starter = `DIM b% 255:SYS "Wimp_Initialise",200,&4B534154,"Starter"
      FOR i%=1 TO 3:OSCLI "Set Number "+STR$ i%:SYS "Wimp_StartTask","BASIC -quit task":NEXT
      FOR i%=1 TO 9:SYS "Wimp_Poll",0,b%:NEXT:SYS "Wimp_CloseDown"`;
    machine.basic(starter);
    const totals = [1, 2, 3].map((number) => machine.with((os) => os.variables.get(`Total${number}`)));
    expect(totals).toEqual(["102", "204", "306"]);
  });
});
