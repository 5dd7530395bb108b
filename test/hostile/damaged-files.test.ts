import { strToU8, zipSync } from "fflate";
import { it } from "vitest";
import { listDemos } from "../../apps/demos/catalogue.ts";
import { assemble } from "../../arm/assembler/assemble.ts";
import { damaged, randomSource, rounds, runFile, survive, TIME_LIMIT } from "./rounds.ts";

/** Tries a file that `make` gives, whole, and then damaged copies of it. */
function surviveDamage(stream, count, make, use) {
  const random = randomSource(stream);
  let original;
  const prepare = (machine) => {
    original = make(machine);
    use(machine, original);
  };
  survive(
    rounds(count),
    (machine, announce) => {
      const bytes = damaged(random, original);
      announce(Buffer.from(bytes).toString("hex"));
      use(machine, bytes);
    },
    { prepare },
  );
}

it("damaged sources", { timeout: TIME_LIMIT }, () => {
  const random = randomSource(4);
  const demos = listDemos("apps/demos");
  survive(rounds(40), (machine, announce) => {
    const { fileName, source, language } = random.pick(demos);
    const bytes = damaged(random, new TextEncoder().encode(source.replace(/(;|REM ).*/g, "")));
    announce(`${fileName} ${JSON.stringify(Buffer.from(bytes).toString("latin1"))}`);
    runFile(machine, bytes, language === "basic" ? 0xfd1 : 0xfff);
  });
});

const PROGRAMS = {
  AIF: [
    0xff8,
    " NOP\n NOP\n NOP\n BL go\n SWI OS_Exit\n DCD 80,0,0,0,0,&8000,0,32,0,0,0\ngo SWI OS_NewLine\n MOV PC,R14",
  ],
  ELF: [0xe1f, " DCD &464C457F,&10101,0,0,&280002,1,&8000,52,0,0,&200034,1,0, 1,84,&8000,0,4,8,5,4\n SWI OS_Exit"],
  utility: [0xffc, " B go\n DCD &79766748,&216C6776,32,16,32,0\ngo MOV PC,R14"],
  module: [
    0xffa,
    ` DCD 0,back,back,back,title,title,table,&C0000,back,title,0,0,flags\nflags DCD 1\ntitle DCB "Mod",0,"Swi",0,0\n ALIGN
table DCB "Cmd",0\n DCD back,&FF0000,title,title,0\nback MOV PC,R14`,
  ],
  sprites: [0xff9, ' DCD 1,16,16+52,52\n DCB "dot",0,0,0,0,0,0,0,0,0\n DCD 0,0,0,31,44,48,12,&12345678,-1'],
};
const COMMANDS = { module: "RMLoad", sprites: "SLoad" };

it.each(Object.keys(PROGRAMS))("damaged %s files", { timeout: TIME_LIMIT }, (kind) => {
  const [type, source] = PROGRAMS[kind];
  const make = ({ kernel }) =>
    assemble(source, { fileName: "test.s", origin: 0, swiNumber: (name) => kernel.modules.swiNumber(name) }).bytes;
  surviveDamage(kind.length, 100, make, (machine, bytes) => {
    runFile(machine, bytes, type, COMMANDS[kind]);
    if (kind === "module") machine.command("Help Cmd");
    if (kind === "sprites") machine.swi("OS_SpriteOp", 34, 0, "dot", 0, 0, 8);
  });
});

it("damaged tokenised programs", { timeout: TIME_LIMIT }, () => {
  const source = `10 DIM a(3),c% 20:a()=1,2,3,4:READ s$:GOSUB 70
    20 FOR i%=1 TO 2:CASE i% OF
    30 WHEN 1:PRINT FNf(i%);TAB(9)LEFT$(s$,2)
    40 OTHERWISE:P%=c%:[OPT 2:MOV R0,#i%:MOV PC,R14:]:PRINT USR c%
    50 ENDCASE:NEXT:IF SUM a()>3 THEN ON 1 GOTO 60 ELSE STOP
    60 SYS "OS_NewLine":END
    70 WHILE FALSE:ENDWHILE:RETURN
    80 DEF FNf(n):LOCAL t:t=EVAL"n*2":=t
    90 DATA word`;
  const make = (machine) => {
    machine.with((os) => os.files.write("RAM:$.text", source, 0xfd1));
    machine.type('SAVE "RAM:$.saved"\nQUIT\n').command("BASIC -load RAM:$.text");
    return machine.with((os) => os.files.read("RAM:$.saved"));
  };
  surviveDamage(11, 100, make, (machine, bytes) => runFile(machine, bytes, 0xffb));
});

it("damaged Obey files", { timeout: TIME_LIMIT }, () => {
  const source =
    '| A note\nSetMacro M <Sys$Year>|M\nSetEval N LEN "%0"+2\nSet Alias$Say Echo %%*0\nIf N>1 Then Say <M> { > null: } Else Error 1 No\n';
  surviveDamage(
    12,
    100,
    () => strToU8(source),
    (machine, bytes) => runFile(machine, bytes, 0xfeb),
  );
});

it("damaged zip archives", { timeout: TIME_LIMIT }, () => {
  const mtime = new Date(2000, 0, 1);
  const make = () =>
    zipSync({ packed: strToU8("text ".repeat(50)), stored: [strToU8("plain"), { level: 0 }] }, { mtime });
  surviveDamage(13, 100, make, (machine, bytes) =>
    machine.with((os) =>
      os.withBuffer(1024, (buffer) => {
        os.files.write("RAM:$.archive", bytes, 0xa91);
        const [handle] = os.swi("Zipper_UnZipOpen", 0, "RAM:$.archive");
        try {
          os.swi("XZipper_UnZipEnumerate", 0x7f, handle, buffer, 10, 0, 1024);
          for (const member of ["packed", "stored"]) {
            os.swi("Zipper_UnZipFileOpen", 0, handle, member);
            os.swi("Zipper_UnZipFileRead", 0, handle, buffer, 1024);
            os.swi("Zipper_UnZipFileClose", 0, handle);
          }
        } finally {
          os.swi("Zipper_UnZipClose", 0, handle);
        }
      }),
    ),
  );
});
