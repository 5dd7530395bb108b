import fc from "fast-check";
import { boot, MachineStopped, OsError } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { tokeniseProgram } from "../../../apps/basic/program/text-program.ts";
import { errorOf } from "../../support/errors.ts";

const run = (source) => boot().basic(source);

function machineWith(files) {
  const machine = boot();
  for (const [name, content] of Object.entries(files)) machine.with((os) => os.files.write(name, content));
  return machine;
}

describe("a loop", () => {
  it.each([
    "REPEAT UNTIL FALSE",
    "WHILE TRUE:ENDWHILE",
    "FOR i%=0 TO 1:i%=0:NEXT",
    "GOTO 20",
    "REPEAT !&8728=1000:UNTIL FALSE",
    "DIM a(400,400):REPEAT a()=a().a():UNTIL FALSE",
  ])("is ended by Escape: %s", (loop) => {
    const machine = boot();
    machine.with((os) => os.callAfter(5, () => os.swi("OS_Byte", 125)));
    expect(machine.basic(`10 ON ERROR PRINT ;ERR;" ";REPORT$;" ";ERL:END\n20 ${loop}`)).toBe("17 Escape 20\n");
  });

  it("sees time pass, and a ticker that runs machine code", () => {
    const source = `DIM c% 63:P%=c%
      [OPT 2:.ticks EQUD 0:.tick STMFD R13!,{R0}:LDR R0,ticks:ADD R0,R0,#1:STR R0,ticks:LDMFD R13!,{R0}:MOV PC,R14:]
      T%=TIME:SYS "OS_CallEvery",1,tick,0
      REPEAT UNTIL !ticks>=5
      SYS "OS_RemoveTickerEvent",tick,0:PRINT ;TIME-T%>=5`;
    expect(run(source)).toBe("-1\n");
  });
});

describe("an error that nothing traps", () => {
  const thrownBy = (source) => {
    try {
      return run(source);
    } catch ({ number, message, location }) {
      return { number, message, line: location?.line };
    }
  };

  it("names the line of the file", () => {
    expect(thrownBy("REM\n\nPRINT 1/0")).toEqual({ number: 18, message: "Division by zero", line: 3 });
  });

  it("names BASIC's line too, if the file has line numbers", () => {
    expect(thrownBy('\n100 REM\n110 SYS "Nonesuch"')).toEqual({
      number: 0x1e6,
      message: "SWI name not known at line 110",
      line: 3,
    });
  });

  it("is passed on as it is by ERROR EXT", () => {
    expect(thrownBy('ON ERROR END\nERROR EXT 5,"Out"')).toEqual({ number: 5, message: "Out", line: undefined });
  });

  it("is explained if the handler was local to a call that has ended", () => {
    const machine = boot();
    const source = 'PROCa:ERROR 1,"Late"\nDEF PROCa:ON ERROR LOCAL END\nENDPROC';
    expect(errorOf(() => machine.basic(source))).toEqual([1, "Late"]);
    expect(machine.output).toBe("Attempt to use badly nested error handler (or corrupt R13)\n");
  });

  it("leaves the handlers as they were", () => {
    const machine = boot();
    const handlers = () => [6, 9, 11, 16].map((handler) => machine.swi("OS_ChangeEnvironment", handler)[1]);
    const before = handlers();
    expect(errorOf(() => machine.basic("STOP"))).toEqual([0, "Stopped"]);
    expect(handlers()).toEqual(before);
  });
});

it.each([":", "\n", ":IF TRUE THEN "])("QUIT gives a return code after %j", (separator) => {
  const machine = boot();
  expect(machine.basic(`PRINT "a"${separator}QUIT 1+2:PRINT "b"`)).toBe("a\n");
  expect(machine.returnCode).toBe(3);
});

describe("memory", () => {
  it("is reached by indirection with the program's own rights", () => {
    expect(run("ON ERROR PRINT ;~ERR:END\n!&3800000=1")).toBe("80000002\n");
  });

  it("that is poked takes effect in code that has been compiled", () => {
    const source = `DIM c% 31:P%=c%:[OPT 2:MOV R1,#&10000:.again SUBS R1,R1,#1:.load MOV R0,#1:BNE again:MOV PC,R14:]
      FOR i%=1 TO 20:x=USR c%:NEXT:?load=2:PRINT ;x;USR c%`;
    expect(run(source)).toBe("12\n");
  });

  it("is given back by strings and local arrays", () => {
    const source = `PROCuse(200):e%=END:FOR i%=1 TO 3000:PROCuse(i% MOD 200):NEXT:PRINT ;END-e%<30000:END
      DEF PROCuse(n%):LOCAL s$,a$():DIM a$(9):s$=STRING$(n%,"x"):a$()=LEFT$(s$,20):ENDPROC`;
    expect(run(source)).toBe("-1\n");
  });

  it("is not used up by strings that grow and are emptied in turn", () => {
    const source = `PROCgrow:e%=END:FOR round%=1 TO 200:PROCgrow:NEXT:PRINT ;END-e%<500:END
      DEF PROCgrow:a$="":FOR i%=1 TO 30:a$+="a":NEXT:b$="":FOR i%=1 TO 30:b$+="b":NEXT:ENDPROC`;
    expect(run(source)).toBe("-1\n");
  });

  it("survives CLEAR in the middle of an expression", () => {
    expect(run("x=1+FNclear(2):PRINT ;x:END\nDEF FNclear(n):CLEAR:=5")).toBe("6\n");
  });
});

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

describe("compiled code", () => {
  it("drops old evaluations, but not one that is under way", () => {
    const source = `PRINT ;EVAL("1+FNmany+2"):END
      DEF FNmany:FOR i%=1 TO 1100:s%=EVAL("s%+"+STR$ i%):NEXT:=s%`;
    expect(run(`s%=0:${source}`)).toBe(`${3 + (1100 * 1101) / 2}\n`);
  });

  it("takes a CASE of any size", () => {
    const clauses = Array.from({ length: 4200 }, (_, value) => `WHEN ${value}:PRINT ;${2 * value}`);
    expect(run(["CASE 4199 OF", ...clauses, "ENDCASE"].join("\n"))).toBe("8398\n");
  });

  it("never holds the program's text", () => {
    expect(run('a`b=1:PRINT "`+process.exit()+`\\";a`b;EVAL("""*/\'""")')).toBe("`+process.exit()+`\\1*/'\n");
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

describe("a damaged tokenised program", () => {
  const { bytes } = tokeniseProgram(`DIM a(3),s$(2),c% 99:a()=1,2:P%=c%:[OPT 2:MOV R0,#1:MOV PC,R14:]
    FOR i%=1 TO 2:READ s$(i%):PROCp(a(),s$(i%)):NEXT:ON 2 GOSUB 50,50:PRINT USR c%,EVAL("FNf(2)"):END
    DEF PROCp(v(),RETURN t$):LOCAL w():DIM w(3):w()=v()*2:MID$(t$,2)="x":ENDPROC
    DEF FNf(n):WHILE n<5:n+=1:ENDWHILE:=n
    CASE i% OF
    WHEN 3:RETURN
    ENDCASE
    DATA one,"two"`);

  it("that is cut short is a bad program", () => {
    const machine = machineWith({ prog: bytes.subarray(0, 100) });
    expect(errorOf(() => machine.command("BASIC -quit prog"))).toEqual([0, "Bad program"]);
  });

  it("gives a RISC OS error at worst", () => {
    const machine = boot({ timeout: 0.1 });
    const change = fc.tuple(fc.nat(bytes.length - 1), fc.nat(255));
    const survives = fc.property(fc.array(change, { minLength: 1, maxLength: 3 }), (changes) => {
      const damaged = bytes.slice();
      for (const [offset, byte] of changes) damaged[offset] = byte;
      try {
        machine.with((os) => os.files.write("prog", damaged));
        machine.command("BASIC -quit prog");
      } catch (error) {
        if (!(error instanceof OsError || error instanceof MachineStopped)) throw error;
      }
      expect(machine.log).toBe("");
    });
    fc.assert(survives, { seed: 1, numRuns: 150 });
  });
});
