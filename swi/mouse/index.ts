import { callVector } from "../../kernel/call-vector.ts";
import { badParameters, badSyntax } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { OsByte, OsWord } from "../../kernel/numbers/os-byte.ts";
import { Service } from "../../kernel/numbers/services.ts";
import { byReason } from "../../kernel/reasons.ts";
import { Vector } from "../../vectors/numbers.ts";
import { numbersIn } from "../console/arguments.ts";
import type { Buffers } from "../console/buffers.ts";
import type { KeyState } from "../console/key-state.ts";
import { byFirstByte } from "../console/os-byte.ts";
import type { Point } from "../geometry.ts";
import { signExtend } from "../sign-extend.ts";
import { Mouse, type MouseParts } from "./mouse.ts";
import { Pointer } from "./pointer.ts";
import { ScreenGeometry } from "./screen-geometry.ts";

const POINTER_SYNTAX = "*Pointer [0|1]";

export function createMouse(
  kernel: MouseParts & Pick<Kernel, "os">,
  buffers: Buffers,
  keys: KeyState,
): { module: ModuleDefinition<undefined>; position(): readonly [x: number, y: number] } {
  const { memory } = kernel.os;
  const screen = new ScreenGeometry(kernel.os);
  const mouse = new Mouse(kernel, screen, buffers, keys);
  const pointer = new Pointer(kernel);
  // Nothing announces a change in the pointer's colours, so they are looked at whenever it moves.
  mouse.onMove = () => pointer.show();

  function readPoint(address: number): Point {
    const word = memory.readWord(address);
    return { x: signExtend(word, 16), y: word >> 16 };
  }

  const writePoint = (address: number, { x, y }: Point): void => memory.writeWord(address, (x & 0xffff) | (y << 16));

  const module = defineModule<undefined>({
    title: "Mouse",
    help: "Reads the mouse, and looks after the pointer",
    swiPrefix: "OS",
    swis: {
      Mouse: {
        number: 0x1c,
        summary: "Reads the oldest change of the buttons from the buffer, or else the mouse as it is now",
        out: { x: "int", y: "int", buttons: "hex", time: "uint" },
        run: (call) => callVector(kernel.vectors, Vector.MouseV, call, [0, 1, 2, 3]),
      },
      Pointer: {
        number: 0x64,
        summary: "Reads or sets the type of the pointing device. The host's mouse serves for every type",
        in: { reason: "uint", type: "uint" },
        out: { type: "uint" },
        ...byReason(
          {
            0: { summary: "Read the type", run: ({ r }) => r.set([mouse.deviceType]) },
            1: { summary: "Set the type, and announce it on PointerV", run: ({ r }) => mouse.selectDevice(r[1]) },
          },
          badParameters,
        ),
      },
    },
    services: {
      [Service.ModeChange]() {
        mouse.reset();
        pointer.select(0);
      },
      [Service.SwitchingOutputToSprite]({ r }) {
        screen.outputIsToSprite = r[4] !== 0;
      },
    },
    bytes: {
      [OsByte.SelectPointer]: {
        summary: "Select the pointer's shape, and link it to the mouse or not",
        run({ r }) {
          if (pointer.linked) pointer.unlinkedPosition = mouse.position();
          r[1] = pointer.select(r[1] & 0xff);
        },
      },
    },
    words: {
      [OsWord.Pointer]: byFirstByte("Define the pointer's shape, or set or read the mouse's box and position", {
        0: (block) => pointer.define(block),
        1: (block) => mouse.confine(readPoint(block + 1), readPoint(block + 5)),
        2(block) {
          const [x, y] = new Int8Array(memory.readBytes(block + 1, 2));
          mouse.multipliers = { x, y };
        },
        3: (block) => mouse.moveTo(readPoint(block + 1)),
        4: (block) => writePoint(block + 1, mouse.position()),
        5(block) {
          pointer.unlinkedPosition = readPoint(block + 1);
        },
        6: (block) => writePoint(block + 1, pointer.linked ? mouse.position() : pointer.unlinkedPosition),
      }),
    },
    commands: {
      Pointer: {
        help: "*Pointer turns the mouse pointer on, as an arrow. *Pointer 0 turns it off.",
        syntax: POINTER_SYNTAX,
        maxArgs: 1,
        run({ args, os }) {
          const [shape = 1] = numbersIn(args, 1);
          if (shape > 1) throw badSyntax(POINTER_SYNTAX);
          if (shape === 1) pointer.defineArrow();
          os.swi("OS_Byte", OsByte.SelectPointer, shape);
        },
      },
    },
  });
  return {
    module,
    position() {
      const { x, y } = mouse.position();
      return [x, y];
    },
  };
}
