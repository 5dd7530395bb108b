import type { OsError } from "../../kernel/errors.ts";
import type { Call } from "../../kernel/module.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { SpriteOp } from "../../kernel/numbers/sprite-op.ts";
import type { Os } from "../../kernel/os.ts";
import { readSignedWords, readWords } from "../../kernel/words.ts";
import type { Graphics } from "../vdu/graphics/graphics.ts";
import type { VduSystem } from "../vdu/system.ts";
import { SpriteArea } from "./area.ts";
import { carryOut, type Edit } from "./edit.ts";
import { divisionByZero, notEnoughRoom, notGraphics } from "./errors.ts";
import { OutputSwitch } from "./output.ts";
import type { Scale } from "./paint.ts";
import { NAME_LENGTH, normalName, type RoomCheck, type Sprite } from "./sprite.ts";
import { SystemArea } from "./system-area.ts";

export interface SpriteReason {
  readonly summary: string;
  run(request: SpriteRequest): void;
}

export type SpriteReasons = Readonly<Record<number, SpriteReason>>;

/** What lasts from one call to the next. */
export class SpriteSystem {
  readonly output: OutputSwitch;
  /** The system sprite that PLOT 232 draws. */
  chosen = "";
  readonly systemArea: SystemArea;

  constructor(readonly vdu: VduSystem) {
    this.output = new OutputSwitch(vdu);
    this.systemArea = new SystemArea(vdu.parts);
  }
}

/** One call of OS_SpriteOp. Its `area`, `address` and `sprite` are what R1 and R2 give, looked up afresh each time. */
export class SpriteRequest {
  readonly r: Uint32Array;
  readonly os: Os;

  constructor(
    readonly sprites: SpriteSystem,
    call: Pick<Call<unknown>, "r" | "os">,
  ) {
    this.r = call.r;
    this.os = call.os;
  }

  get inSystemArea(): boolean {
    return this.r[0] < SpriteOp.ByName;
  }

  get area(): SpriteArea {
    const { vdu, systemArea } = this.sprites;
    return new SpriteArea(vdu.parts, vdu.meter, this.inSystemArea ? systemArea.base : this.r[1]);
  }

  get address(): number {
    return this.addressIn(2);
  }

  get sprite(): Sprite {
    return this.area.spriteAt(this.address);
  }

  get graphics(): Graphics {
    const { destination } = this.sprites.vdu.driver;
    if (!destination.hasGraphics) throw notGraphics();
    return destination.graphics;
  }

  /** The factors in the block at R6, if there is one. */
  get scale(): Scale | undefined {
    if (this.r[6] === 0) return undefined;
    const [xTimes, yTimes, xOver, yOver] = readWords(this.os.memory, this.r[6], 4);
    if (xOver === 0 || yOver === 0) throw divisionByZero();
    return { xTimes, yTimes, xOver, yOver };
  }

  /** The sprite that a register names or points at. */
  addressIn(register: number): number {
    return this.r[0] >= SpriteOp.ByAddress ? this.r[register] : this.area.get(this.nameIn(register));
  }

  nameIn(register: number): string {
    const { memory } = this.os;
    let name = "";
    // A name of the full length need have no terminator.
    while (name.length < NAME_LENGTH) {
      const code = memory.readByte(this.r[register] + name.length);
      if (code <= Ascii.Space) break;
      name += String.fromCharCode(code);
    }
    return normalName(name);
  }

  /** Signed words from the block that a register points at. */
  wordsAt(register: number, count: number): Int32Array {
    return readSignedWords(this.os.memory, this.r[register], count);
  }

  /** The check for a new sprite, which is to take the place of any that has its name. */
  roomCheckFor(name: string, full: () => OsError): RoomCheck {
    const { area } = this;
    const old = area.find(name);
    if (old !== undefined) this.sprites.output.protect(area, old);
    return area.roomCheck(old, full);
  }

  /** Puts an edited sprite in place of the one at R2. `full` is the error if the area has no room for it. */
  edit(edit: Edit, full = notEnoughRoom): void {
    const { area, address, sprites } = this;
    area.replace(address, carryOut(edit, area.roomCheck(address, full), sprites.vdu.meter));
    sprites.output.follow(area);
  }
}
