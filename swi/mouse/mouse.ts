import { Device } from "../../arm/devices/interrupt-controller.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { Frame } from "../../vectors/frame.ts";
import { Event, Vector } from "../../vectors/numbers.ts";
import { BufferNumber, type Buffers } from "../console/buffers.ts";
import { lowLevelKey } from "../console/key-numbers.ts";
import type { KeyState } from "../console/key-state.ts";
import { type InputMessage, MouseButton } from "../console/messages.ts";
import { type Box, box, clamp, offsetBetween, type Point } from "../geometry.ts";
import type { ScreenGeometry } from "./screen-geometry.ts";

type MouseMessage = Extract<InputMessage, { type: "mouse" }>;

export type MouseParts = Pick<Kernel, "link" | "interrupts" | "vectors" | "events" | "scheduler">;

/** Offsets in an entry of the mouse buffer. */
const enum Entry {
  X = 0,
  Y = 2,
  Buttons = 4,
  Time = 5,
  Size = 9,
}

/** In R0 of PointerV. */
const enum DriverRequest {
  Movement = 0,
  Selected = 2,
}

const BUTTON_NAMES = ["Select", "Menu", "Adjust"] as const;

/** The mouse's position, buttons and buffer. Points that programs give and get are relative to the graphics origin. */
export class Mouse {
  /** Called from the interrupt, after the mouse has moved. */
  onMove?: () => void;
  /** What a driver's steps are multiplied by. The host gives positions, which need no scaling. */
  multipliers: Point = { x: 1, y: 1 };
  /** From the bottom left of the screen. Undefined, for the middle, until it first moves. */
  private absolute: Point | undefined;
  /** Undefined for the whole screen. */
  private bounds: Box | undefined;
  private type = 0;
  private buttons = 0;
  private readonly arrivals: MouseMessage[] = [];

  constructor(
    private readonly kernel: MouseParts,
    private readonly screen: ScreenGeometry,
    private readonly buffers: Buffers,
    private readonly keys: KeyState,
  ) {
    kernel.link.on<MouseMessage>("mouse", (message) => {
      // Of a run of movements only the last matters, but where a button changed must be kept.
      const isMovement = (index: number): boolean => this.arrivals.at(index)?.buttons === message.buttons;
      if (isMovement(-1) && isMovement(-2)) this.arrivals.pop();
      this.arrivals.push(message);
      kernel.interrupts.raise(Device.Keyboard);
    });
    kernel.interrupts.on(Device.Keyboard, () => {
      for (const message of this.arrivals.splice(0)) this.receive(message);
    });
    kernel.vectors.setDefault(Vector.MouseV, ({ r }) => r.set(this.buffered() ?? this.state()));
    kernel.scheduler.onVsync(() => this.askDriver());
  }

  get deviceType(): number {
    return this.type;
  }

  selectDevice(type: number): void {
    this.type = type;
    this.kernel.vectors.call(Vector.PointerV, Frame.of(DriverRequest.Selected, type));
  }

  position(): Point {
    return offsetBetween(this.screen.origin(), this.onScreen());
  }

  moveTo({ x, y }: Point): void {
    const origin = this.screen.origin();
    this.place(x + origin.x, y + origin.y);
  }

  /** Both corners are within the bounds. */
  confine(bottomLeft: Point, topRight: Point): void {
    const { x, y } = this.screen.origin();
    this.bounds = box(bottomLeft.x + x, bottomLeft.y + y, topRight.x + x + 1, topRight.y + y + 1);
    const now = this.onScreen();
    this.place(now.x, now.y);
  }

  /** As at a change of mode: free to go anywhere, and in the middle. */
  reset(): void {
    this.bounds = undefined;
    this.absolute = this.middle();
  }

  private middle(): Point {
    const { x, y } = this.screen.size();
    return { x: x >> 1, y: y >> 1 };
  }

  private onScreen(): Point {
    return this.absolute ?? this.middle();
  }

  private place(x: number, y: number): void {
    const size = this.screen.size();
    const { x0, y0, x1, y1 } = this.bounds ?? box(0, 0, size.x, size.y);
    this.absolute = { x: clamp(x, x0, x1 - 1), y: clamp(y, y0, y1 - 1) };
  }

  /** What OS_Mouse gives. */
  private state(): number[] {
    const { x, y } = this.position();
    return [x, y, this.buttons, this.kernel.scheduler.time];
  }

  /** A claimant of PointerV drives a device of its own, whose movements add to those of the host's mouse. */
  private askDriver(): void {
    const { vectors } = this.kernel;
    if (!vectors.isClaimed(Vector.PointerV)) return;
    const frame = Frame.of(DriverRequest.Movement, this.type);
    vectors.call(Vector.PointerV, frame);
    const [across, up] = [frame.r[2] | 0, frame.r[3] | 0];
    if (across === 0 && up === 0) return;
    const { x, y } = this.onScreen();
    this.place(x + across * this.multipliers.x, y + up * this.multipliers.y);
  }

  /** The host gives a place as fractions of the screen, from the top left. */
  private receive({ x, y, buttons }: MouseMessage): void {
    const size = this.screen.size();
    this.place(Math.floor(x * size.x), size.y - 1 - Math.floor(y * size.y));
    this.onMove?.();
    for (const name of BUTTON_NAMES) {
      const key = lowLevelKey(name);
      const changed = (buttons ^ this.buttons) & MouseButton[name];
      if (!changed || key === undefined || !this.keys.move(key, (buttons & changed) !== 0)) continue;
      this.buttons ^= changed;
      this.recordClick();
    }
  }

  private recordClick(): void {
    const [x, y, buttons, time] = this.state();
    this.kernel.events.generate(Event.Mouse, x, y, buttons, time);
    if (this.buffers.count(BufferNumber.Mouse, "spaces") < Entry.Size) return;
    const entry = Buffer.alloc(Entry.Size);
    entry.writeUInt16LE(x & 0xffff, Entry.X);
    entry.writeUInt16LE(y & 0xffff, Entry.Y);
    entry.writeUInt8(buttons, Entry.Buttons);
    entry.writeUInt32LE(time, Entry.Time);
    for (const byte of entry) this.buffers.insert(BufferNumber.Mouse, byte);
  }

  private buffered(): number[] | undefined {
    if (this.buffers.count(BufferNumber.Mouse, "entries") < Entry.Size) return undefined;
    const entry = Buffer.from(Array.from({ length: Entry.Size }, () => this.buffers.remove(BufferNumber.Mouse) ?? 0));
    return [
      entry.readInt16LE(Entry.X),
      entry.readInt16LE(Entry.Y),
      entry[Entry.Buttons],
      entry.readUInt32LE(Entry.Time),
    ];
  }
}
