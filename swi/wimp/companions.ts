import { OsError } from "../../kernel/errors.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { writeWords } from "../../kernel/words.ts";
import { type Box, box, type Point } from "../geometry.ts";
import { boxIn } from "./blocks.ts";
import { DragType } from "./input/drags.ts";
import type { Task } from "./tasks/task.ts";
import type { Wimp } from "./wimp.ts";

// The small modules that programs expect to find beside the Wimp.

const RECORD_WORDS = 4;
const NAME_SIZE = 128;
const NO_MORE = -1;

const enum DragLimit {
  Screen,
  Window,
  Given,
}

const LIMIT_SHIFT = 4;
const LIMITS_APPLY_TO_POINTER = 1 << 6;

const taskNotFound = (): OsError => new OsError(0x81400, "Task not found");

export function taskManager({ tasks }: Pick<Wimp, "tasks">): ModuleDefinition {
  return defineModule({
    title: "TaskManager",
    version: "0.57",
    help: "Tells programs about the desktop's tasks.",
    swiBase: 0x42680,
    init({ os }) {
      const names = new Map<number, number>();
      /** Each place in the list of tasks keeps a buffer for its name. */
      return (task: Task): number => {
        const place = tasks.live.indexOf(task);
        const address = names.get(place) ?? os.allocate(NAME_SIZE);
        names.set(place, address);
        os.memory.writeString(address, task.name.slice(0, NAME_SIZE - 1));
        return address;
      };
    },
    swis: {
      TaskNameFromHandle: {
        summary: "Gives a task's name",
        in: { task: "hex" },
        out: { name: "string" },
        run({ r, state: addressOfName }) {
          const task = tasks.find(r[0]);
          if (!task) throw taskNotFound();
          r[0] = addressOfName(task);
        },
      },
      EnumerateTasks: {
        summary: "Lists the tasks, each as its handle, name, slot size and flags. R0 is negative after the last",
        in: { position: "int", buffer: "address", size: "uint" },
        out: { position: "int", end: "address" },
        run({ r, os, state: addressOfName }) {
          const listed = tasks.live.slice(r[0], r[0] + Math.floor(r[2] / (4 * RECORD_WORDS)));
          writeWords(
            os.memory,
            r[1],
            listed.flatMap((task) => [task.handle, addressOfName(task), task.space.size, 0]),
          );
          const next = r[0] + listed.length;
          r.set([next < tasks.live.length ? next : NO_MORE, r[1] + 4 * RECORD_WORDS * listed.length]);
        },
      },
    },
  });
}

/** Widens limits by as much as a box sticks out on each side of the pointer. */
function withOverhang(limits: Box, { x0, y0, x1, y1 }: Box, { x, y }: Point): Box {
  return box(limits.x0 + x0 - x, limits.y0 + y0 - y, limits.x1 + x1 - x, limits.y1 + y1 - y);
}

export function dragASprite({ drags, pointer, screen }: Pick<Wimp, "drags" | "pointer" | "screen">): ModuleDefinition {
  return defineModule({
    title: "DragASprite",
    version: "0.03",
    help: "Drags the outline of a sprite.",
    swiBase: 0x42400,
    swis: {
      Start: {
        summary: "Starts a drag, which ends with a User_Drag_Box event",
        in: { flags: "hex", area: "address", name: "address", box: "address", limits: "address" },
        unsupported: "Showing the sprite. Its box is dragged",
        run({ r, os }) {
          const start = boxIn(os.memory, r[3]);
          const limit = (r[0] >> LIMIT_SHIFT) & 3;
          const under = limit === DragLimit.Window ? pointer.targetAt(pointer.state).window?.visible : undefined;
          const limits = limit === DragLimit.Given ? boxIn(os.memory, r[4]) : (under ?? screen.bounds);
          const parent = r[0] & LIMITS_APPLY_TO_POINTER ? withOverhang(limits, start, pointer.state) : limits;
          drags.beginWithBox(DragType.FixedBox, start, parent);
        },
      },
      Stop: { summary: "Ends the drag, if it has not ended", run: () => drags.cancel() },
    },
  });
}
