import type { Kernel } from "../../../kernel/kernel.ts";
import { Frame } from "../../../vectors/frame.ts";
import type { GuestRoutine } from "../../../vectors/routine.ts";
import { type Box, box, clamp, edgesOf, inset, moved, offsetBetween, type Point } from "../../geometry.ts";
import { Layer, type Overlay } from "../drawing/overlays.ts";
import { Colour } from "../drawing/palette.ts";
import { clipped, without } from "../region.ts";
import { Reason } from "../tasks/events.ts";
import type { Task } from "../tasks/task.ts";
import type { Wimp } from "../wimp.ts";
import { furnitureOf, Part, sliderOf } from "../windows/furniture.ts";
import { type Placement, type Window, WindowFlag } from "../windows/window.ts";
import type { MouseState } from "./pointer.ts";

type Parts = Pick<
  Wimp,
  "screen" | "palette" | "overlays" | "stack" | "placing" | "tasks" | "messages" | "pointer" | "clicks"
>;

export const enum DragType {
  Position = 1,
  Size,
  HorizontalScroll,
  VerticalScroll,
  FixedBox,
  RubberBox,
  Point,
  OwnFixedBox,
  OwnRubberBox,
  LastingFixedBox,
  LastingRubberBox,
  BothScrolls,
}

export const isOfWindow = (type: DragType): boolean => type <= DragType.VerticalScroll || type === DragType.BothScrolls;

/** The routines with which a task draws its own drag. */
interface DragRoutines {
  readonly draw: GuestRoutine;
  readonly remove: GuestRoutine;
}

interface WindowDrag {
  readonly type: DragType;
  readonly window: Window;
  readonly from: Point;
  readonly start: Placement;
}

interface BoxDrag {
  readonly type: DragType;
  readonly task: Task;
  readonly from: Point;
  readonly start: Box;
  /** Where the pointer may go, with the right and top edges included. */
  readonly range: Box;
  readonly routines?: DragRoutines;
  current: Box;
}

const DASH = 12;
const RUBBER_TYPES = [DragType.RubberBox, DragType.OwnRubberBox, DragType.LastingRubberBox];

/** The pointer is kept to where the box, at the size that it starts with, would stay within its parent. */
function pointerRange(type: DragType, from: Point, start: Box, parent: Box): Box {
  if (type === DragType.Point) return parent;
  return moved(box(parent.x0 - start.x0, parent.y0 - start.y0, parent.x1 - start.x1, parent.y1 - start.y1), from);
}

function draggedBox({ type, from, start, range }: BoxDrag, pointer: Point): Box {
  const to = { x: clamp(pointer.x, range.x0, range.x1), y: clamp(pointer.y, range.y0, range.y1) };
  if (type === DragType.Point) return box(to.x, to.y, to.x, to.y);
  const offset = offsetBetween(from, to);
  return RUBBER_TYPES.includes(type) ? stretched(start, offset) : moved(start, offset);
}

/** Moves the bottom right corner. */
const stretched = (area: Box, { x, y }: Point): Box => ({ ...area, x1: area.x1 + x, y0: area.y0 + y });

/** The drag that is under way, of a window or of a box. Windows follow the pointer as it moves. */
export class Drags {
  private ofWindow?: WindowDrag;
  private ofBox?: BoxDrag;

  constructor(
    private readonly kernel: Pick<Kernel, "processor">,
    private readonly parts: Parts,
  ) {}

  get isActive(): boolean {
    return this.ofWindow !== undefined || this.ofBox !== undefined;
  }

  beginOnWindow(type: DragType, window: Window): void {
    const { pointer, stack } = this.parts;
    this.cancel();
    if (window.isOpen) this.ofWindow = { type, window, from: pointer.state, start: stack.placementOf(window) };
  }

  beginWithBox(type: DragType, start: Box, parent: Box, routines?: DragRoutines): void {
    const { pointer, tasks } = this.parts;
    this.cancel();
    const from = pointer.peek();
    const range = pointerRange(type, from, start, parent);
    this.ofBox = { type, task: tasks.caller, from, start, range, routines, current: start };
    pointer.confine(range);
  }

  cancel(): void {
    if (!this.isActive) return;
    if (this.ofBox) this.parts.pointer.confine();
    this.ofWindow = undefined;
    this.ofBox = undefined;
    this.parts.overlays.show(Layer.Drag, undefined);
    this.parts.clicks.letGo();
  }

  /** Puts a window that is being dragged back where it was. Returns whether there was one. */
  cancelIfWindow(): boolean {
    const { ofWindow } = this;
    if (!ofWindow) return false;
    this.cancel();
    this.parts.placing.request(ofWindow.window, { visible: ofWindow.start.visible, scroll: ofWindow.start.scroll });
    return true;
  }

  windowClosed(window: Window): void {
    if (this.ofWindow?.window === window) this.cancel();
  }

  taskEnded(task: Task): void {
    if (this.ofBox?.task === task) this.cancel();
  }

  /** Returns whether anything changed. */
  follow(now: MouseState, hasMoved: boolean): boolean {
    const { placing, messages } = this.parts;
    const { ofWindow, ofBox } = this;
    if (ofWindow && hasMoved) placing.request(ofWindow.window, this.draggedWindow(ofWindow, now));
    if (ofBox) ofBox.current = draggedBox(ofBox, now);
    if (now.buttons !== 0 || (ofBox && ofBox.type >= DragType.LastingFixedBox)) return hasMoved;
    this.cancel();
    if (ofBox) messages.post(ofBox.task, Reason.UserDragBox, edgesOf(ofBox.current));
    return true;
  }

  /** Draws the box, if it is not already drawn. */
  show(): void {
    const { ofBox } = this;
    if (!ofBox || ofBox.type === DragType.Point) return;
    const { routines, current, task } = ofBox;
    this.parts.overlays.show(Layer.Drag, routines ? this.drawnByTask(task, routines, current) : this.dashes(current));
  }

  private draggedWindow({ type, window, from, start }: WindowDrag, to: Point): Partial<Placement> {
    const { placing, screen } = this.parts;
    const offset = offsetBetween(screen.snap(from), screen.snap(to));
    const gearing = (part: Part): number => {
      const bar = furnitureOf(window, screen).get(part);
      return bar ? sliderOf(window, part, inset(bar, screen.dx, screen.dy)).gearing : 0;
    };
    const across = type === DragType.HorizontalScroll || type === DragType.BothScrolls;
    const down = type === DragType.VerticalScroll || type === DragType.BothScrolls;
    const scroll = {
      x: start.scroll.x + (across ? offset.x * gearing(Part.HorizontalBar) : 0),
      y: start.scroll.y + (down ? offset.y * gearing(Part.VerticalBar) : 0),
    };
    let { visible } = start;
    if (type === DragType.Position) visible = moved(visible, offset);
    else if (type === DragType.Size) visible = stretched(visible, offset);
    const allowed = placing.constrain(window, { ...start, visible, scroll }, window.has(WindowFlag.StaysOnScreen));
    return { visible: allowed.visible, scroll: type === DragType.Position ? window.scroll : allowed.scroll };
  }

  private dashes({ x0, y0, x1, y1 }: Box): Overlay {
    const { screen, palette, overlays } = this.parts;
    const { bounds } = screen;
    const whole = screen.snapBox(box(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)));
    const edges = clipped(without([whole], [inset(whole, screen.dx, screen.dy)]), bounds);
    const area = edges.flatMap((edge) => {
      const across = edge.x1 - edge.x0 > screen.dx;
      const length = across ? edge.x1 - edge.x0 : edge.y1 - edge.y0;
      const dash = (at: number): Box =>
        across
          ? { ...edge, x0: edge.x0 + at, x1: edge.x0 + at + DASH }
          : { ...edge, y0: edge.y0 + at, y1: edge.y0 + at + DASH };
      return clipped(
        Array.from({ length: Math.ceil(length / (2 * DASH)) }, (_, index) => dash(2 * DASH * index)),
        edge,
      );
    });
    return overlays.inverting(area, palette.pixel(Colour.White) ^ palette.pixel(Colour.Black));
  }

  private drawnByTask(task: Task, routines: DragRoutines, current: Box): Overlay {
    const { screen, tasks } = this.parts;
    const run = (routine: GuestRoutine): void => {
      screen.clip();
      if (routine.address === 0) return;
      tasks.visit(task, () => this.kernel.processor.call(routine, Frame.of(...edgesOf(current))));
    };
    return {
      key: JSON.stringify(current),
      area: [screen.bounds],
      draw: () => run(routines.draw),
      remove: () => run(routines.remove),
    };
  }
}
