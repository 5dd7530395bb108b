import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { Service } from "../../kernel/numbers/services.ts";
import { WIMP_COMMANDS } from "./commands.ts";
import { dragASprite, taskManager } from "./companions.ts";
import { DRAWING_SWIS } from "./swis/drawing-swis.ts";
import { ICON_SWIS } from "./swis/icon-swis.ts";
import { INPUT_SWIS } from "./swis/input-swis.ts";
import { MESSAGE_SWIS } from "./swis/message-swis.ts";
import { systemSwis } from "./swis/system-swis.ts";
import { TASK_SWIS } from "./swis/task-swis.ts";
import { WINDOW_SWIS } from "./swis/window-swis.ts";
import type { Video } from "./tasks/session.ts";
import { Wimp, type WimpOptions } from "./wimp.ts";

export function createWimp(kernel: Kernel, video: Video, options: WimpOptions = {}): { modules: ModuleDefinition[] } {
  const wimp = new Wimp(kernel, video, options);
  const swis = Object.entries({
    ...TASK_SWIS,
    ...MESSAGE_SWIS,
    ...WINDOW_SWIS,
    ...ICON_SWIS,
    ...INPUT_SWIS,
    ...DRAWING_SWIS,
    ...systemSwis(),
  });
  const windowManager = defineModule({
    title: "WindowManager",
    version: "3.16",
    help: "Windows, icons, menus and the pointer, and the tasks that share them.",
    swiBase: 0x400c0,
    swiPrefix: "Wimp",
    init() {
      wimp.session.publishState();
      return wimp;
    },
    swis: Object.fromEntries(swis.sort(([, a], [, b]) => a.number - b.number)),
    commands: WIMP_COMMANDS,
    services: {
      [Service.Reset]: () => wimp.lifecycle.reset(),
      [Service.ModeChange]: () => wimp.session.noteModeChange(),
      [Service.NewApplication]() {
        wimp.tasks.current.hasRunProgram = true;
        wimp.session.noteNewProgram();
      },
    },
  });
  return { modules: [windowManager, taskManager(wimp), dragASprite(wimp)] };
}
