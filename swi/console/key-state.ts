import type { Kernel } from "../../kernel/kernel.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { Frame } from "../../vectors/frame.ts";
import { Event, Vector } from "../../vectors/numbers.ts";
import { answersTo, INTERNAL_KEY_COUNT, InternalKey } from "./key-numbers.ts";
import type { StatusVariables } from "./status-variables.ts";

const enum KeyVReason {
  Released = 1,
  Pressed = 2,
  Lights = 3,
}

/** The bits of OS_Byte 202. */
const enum Status {
  ScrollLock = 1 << 1,
  NoNumLock = 1 << 2,
  Shift = 1 << 3,
  NoCapsLock = 1 << 4,
  Control = 1 << 6,
}

const enum Light {
  CapsLock = 1 << 0,
  NumLock = 1 << 1,
  ScrollLock = 1 << 2,
}

export const ARCHIMEDES_KEYBOARD = 1;

/** Which keys and mouse buttons are down. Changes go down KeyV, of which this is the default owner. */
export class KeyState {
  /** Told of a key that a program, rather than the host, has pressed through KeyV. */
  onProgramPress?: (key: number) => void;
  /** Set by OS_Byte 120, until a key next goes down. */
  repeatLocked = false;
  private readonly down = new Set<number>();
  /** Set while a change that came from the host is going down KeyV. */
  private moving = false;

  constructor(
    private readonly kernel: Pick<Kernel, "vectors" | "events">,
    private readonly variables: StatusVariables,
  ) {
    kernel.vectors.setDefault(Vector.KeyV, ({ r }) => {
      if (r[0] === KeyVReason.Released || r[0] === KeyVReason.Pressed)
        this.note(r[1] & 0xff, r[0] === KeyVReason.Pressed);
    });
  }

  get keysDown(): number[] {
    return [...this.down];
  }

  /** Takes a low-level key number. Returns false if a claimant kept the change from the system. */
  move(key: number, down: boolean): boolean {
    this.moving = true;
    try {
      return !this.kernel.vectors.call(Vector.KeyV, Frame.of(down ? KeyVReason.Pressed : KeyVReason.Released, key));
    } finally {
      this.moving = false;
    }
  }

  isDown(internalKey: number): boolean {
    for (const key of this.down) if (answersTo(key, internalKey)) return true;
    return false;
  }

  /** The lowest internal key number that is down, of those from `first` up. */
  scan(first: number): number | undefined {
    for (let key = first; key < INTERNAL_KEY_COUNT && this.down.size > 0; key++) if (this.isDown(key)) return key;
    return undefined;
  }

  /** Tells keyboard drivers which of Caps Lock, Num Lock and Scroll Lock to light. */
  updateLights(): void {
    const status = this.variables.get(ByteVariable.KeyboardStatus);
    const lights =
      (status & Status.NoCapsLock ? 0 : Light.CapsLock) |
      (status & Status.NoNumLock ? 0 : Light.NumLock) |
      (status & Status.ScrollLock ? Light.ScrollLock : 0);
    this.kernel.vectors.call(Vector.KeyV, Frame.of(KeyVReason.Lights, lights));
  }

  private note(key: number, down: boolean): void {
    if (this.down.has(key) === down) return;
    if (down) {
      this.down.add(key);
      this.repeatLocked = false;
    } else this.down.delete(key);
    const others = this.variables.get(ByteVariable.KeyboardStatus) & ~(Status.Shift | Status.Control);
    const shift = this.isDown(InternalKey.Shift) ? Status.Shift : 0;
    const control = this.isDown(InternalKey.Control) ? Status.Control : 0;
    this.variables.set(ByteVariable.KeyboardStatus, others | shift | control);
    const byProgram = !this.moving;
    this.kernel.events.generate(Event.KeyTransition, Number(down), key, ARCHIMEDES_KEYBOARD);
    if (down && byProgram) this.onProgramPress?.(key);
  }
}
