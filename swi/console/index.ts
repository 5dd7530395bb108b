import type { Kernel } from "../../kernel/kernel.ts";
import type { ModuleDefinition } from "../../kernel/module.ts";
import type { DisplayName } from "../commands/script-text.ts";
import { Cmos } from "../configuration/cmos.ts";
import { configurationModule } from "../configuration/index.ts";
import { createMouse } from "../mouse/index.ts";
import { createSound } from "../sound/index.ts";
import type { Vdu } from "../vdu/index.ts";
import { bufferModule } from "./buffer-calls.ts";
import { bufferManagerModule } from "./buffer-manager.ts";
import { BufferNumber, Buffers } from "./buffers.ts";
import { characterInputModule } from "./character-input.ts";
import { characterOutputModule } from "./character-output.ts";
import { clockModule } from "./clocks.ts";
import { InputStream } from "./input-stream.ts";
import { InternalKey } from "./key-numbers.ts";
import { KeyState } from "./key-state.ts";
import { Keyboard } from "./keyboard.ts";
import { keyboardModule } from "./keyboard-calls.ts";
import type { LinePrompts } from "./line-prompt.ts";
import { byteAndWordModule } from "./os-byte.ts";
import { OutputStreams } from "./output-streams.ts";
import { LineReader } from "./read-line.ts";
import { serialModule } from "./serial.ts";
import { StatusVariables } from "./status-variables.ts";
import { StreamFiles } from "./stream-files.ts";

interface Console {
  /** Part of the kernel. Install them before any module that overrides one of their OS_Byte variables. */
  readonly modules: readonly ModuleDefinition<undefined>[];
  /** These may be killed or replaced. */
  readonly soundModules: readonly ModuleDefinition<undefined>[];
  readonly prompts: LinePrompts;
}

/** Joins up character input and output, the keyboard, the mouse, sound, the clocks, OS_Byte and OS_Word. */
export function createConsole(kernel: Kernel, vdu: Vdu, displayName: DisplayName): Console {
  const variables = new StatusVariables(kernel.ram.bytes);
  const cmos = new Cmos();
  const buffers = new Buffers(kernel);
  const files = new StreamFiles(kernel.os, variables);
  const keys = new KeyState(kernel, variables);
  const keyboard = new Keyboard(kernel, variables, buffers, keys);
  const input = new InputStream(kernel, variables, buffers, keyboard, files);
  const output = new OutputStreams(kernel, variables, buffers, files, vdu);
  const mouse = createMouse(kernel, buffers, keys);
  const sound = createSound(kernel, variables);

  vdu.attach({
    isDirect: () => output.direct,
    bell: () => sound.bell(),
    print: (byte) => output.printByVdu1(byte),
    setPrinting(on) {
      output.printing = on;
    },
    waitForPage() {
      if (!keyboard.interactive) return;
      // A terminal cannot report Shift alone, so any other key will do as well.
      const keyTyped = (): boolean => buffers.remove(BufferNumber.Keyboard) !== undefined;
      kernel.scheduler.wait(() => kernel.escape.pending || keys.isDown(InternalKey.Shift) || keyTyped());
    },
  });

  return {
    modules: [
      configurationModule(kernel, cmos),
      byteAndWordModule(kernel, variables),
      characterOutputModule(kernel, variables, output, files),
      characterInputModule(kernel, { variables, input, files, displayName }),
      bufferModule(kernel, { variables, buffers, keyboard, input, files, mouse, sound }),
      keyboardModule(variables, keys, input, cmos),
      clockModule(kernel, variables),
      serialModule(kernel, variables, buffers),
      mouse.module,
      bufferManagerModule(kernel, buffers.managed),
    ],
    soundModules: sound.modules,
    prompts: new LineReader(kernel, variables, input, output, vdu),
  };
}
