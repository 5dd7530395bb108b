import { Address, PageZero } from "../../kernel/memory-map.ts";
import type { ReasonDefinition, ReasonTable } from "../../kernel/module.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";

export const DEFAULT_REPEAT_DELAY = 32;
export const DEFAULT_REPEAT_RATE = 8;

/** Adding a variable's number gives its address. OS_Byte 166 and 167 tell programs this. */
const BASE = PageZero.ByteVariables - ByteVariable.First;

/** What each variable is, and its value at power-on if that is not 0. The rest are unused relics of the BBC Micro. */
const DESCRIPTIONS: Readonly<Record<number, readonly [name: string, initial?: number]>> = {
  166: ["address of the variables, low byte", BASE & 0xff],
  167: ["address of the variables, high byte", BASE >> 8],
  176: ["50 Hz counter"],
  177: ["input source"],
  178: ["keyboard semaphore", 0xff],
  180: ["page at which application space starts", Address.Application >> 8],
  181: ["serial input interpretation", 1],
  182: ["NoIgnore state"],
  191: ["serial busy flag", 0xff],
  192: ["serial control byte", 0x52],
  193: ["flash counter"],
  194: ["duration of the second flashing colour", 25],
  195: ["duration of the first flashing colour", 25],
  196: ["auto-repeat delay", DEFAULT_REPEAT_DELAY],
  197: ["auto-repeat rate", DEFAULT_REPEAT_RATE],
  198: ["*Exec file handle"],
  199: ["*Spool file handle"],
  200: ["Break and Escape effect"],
  201: ["keyboard disable flag"],
  202: ["keyboard status byte", 0x30],
  203: ["serial input buffer's minimum space", 9],
  204: ["serial ignore flag"],
  210: ["sound suppression flag"],
  211: ["bell channel", 1],
  212: ["bell volume", 0x90],
  213: ["bell pitch", 100],
  214: ["bell duration", 6],
  216: ["length of the function key string being read"],
  217: ["paged mode line count"],
  218: ["count of bytes that the VDU queue awaits"],
  219: ["Tab key code", 9],
  220: ["escape character", 27],
  221: ["meaning of input codes &C0-&CF", 1],
  222: ["meaning of input codes &D0-&DF", 0xd0],
  223: ["meaning of input codes &E0-&EF", 0xe0],
  224: ["meaning of input codes &F0-&FF", 0xf0],
  225: ["meaning of input codes &80-&8F", 1],
  226: ["meaning of input codes &90-&9F", 0x80],
  227: ["meaning of input codes &A0-&AF", 0x90],
  228: ["meaning of input codes &B0-&BF"],
  229: ["Escape key status"],
  230: ["escape effects"],
  236: ["output streams"],
  237: ["cursor key status"],
  238: ["numeric keypad base", 48],
  239: ["shadow state", 1],
  240: ["country number", 1],
  241: ["user flag"],
  242: ["serial baud rates"],
  243: ["timer switch state", 5],
  245: ["printer type", 1],
  246: ["printer ignore character", 10],
  247: ["Break key actions", 1],
  253: ["last reset type", 1],
  254: ["effect of Shift and Ctrl on the keypad", 1],
  255: ["start-up options", 8],
};

/** The variables of OS_Byte 166 to 255. They live in page zero, where programs may read them and privileged code may write them. */
export class StatusVariables {
  constructor(private readonly pageZero: Uint8Array) {
    for (const [number, [, initial = 0]] of Object.entries(DESCRIPTIONS)) this.set(Number(number), initial);
  }

  get(variable: number): number {
    return this.pageZero[BASE + variable];
  }

  /** Returns the old value. */
  set(variable: number, value: number): number {
    const old = this.get(variable);
    this.pageZero[BASE + variable] = value;
    return old;
  }

  /** An OS_Byte that writes one variable from R1, and returns its old value there. */
  writer(variable: ByteVariable): ReasonDefinition<undefined> {
    return {
      summary: `Write the ${DESCRIPTIONS[variable][0]}`,
      run: ({ r }) => {
        r[1] = this.set(variable, r[1]);
      },
    };
  }

  /** OS_Byte 166 to 255: the new value is (old AND R2) EOR R1. R1 returns the old value, and R2 the next variable's. */
  reasons(): ReasonTable {
    const table: Record<number, ReasonDefinition<undefined>> = {};
    for (let variable: number = ByteVariable.First; variable <= ByteVariable.Last; variable++) {
      table[variable] = {
        summary: `Read or write ${variable in DESCRIPTIONS ? `the ${DESCRIPTIONS[variable][0]}` : "an unused variable"}`,
        run: ({ r }) => {
          r[1] = this.set(variable, (this.get(variable) & r[2]) ^ r[1]);
          r[2] = this.get(variable + 1);
        },
      };
    }
    return table;
  }
}
