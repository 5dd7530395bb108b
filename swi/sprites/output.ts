import { isDeepStrictEqual } from "node:util";
import { Service } from "../../kernel/numbers/services.ts";
import { SpriteOp } from "../../kernel/numbers/sprite-op.ts";
import { Destination } from "../vdu/destination.ts";
import { CHARACTER_SIZE, ModeFlag } from "../vdu/modes.ts";
import { defaultPalette } from "../vdu/palette.ts";
import type { VduSystem } from "../vdu/system.ts";
import type { SpriteArea } from "./area.ts";
import { cannotSwitchInTeletext, invalidSaveArea, isCurrentDestination } from "./errors.ts";

export const SAVE_AREA_SIZE = 384;
export const TO_SPRITE = 60;
export const TO_MASK = 61;

const NO_SAVE_AREA = 0;
const SYSTEM_SAVE_AREA = 1;
/** "VOTS": the first word of a save area that is in use. */
const SAVE_AREA_MARK = 0x53544f56;
/** Beyond this many, the state of the save area that was used longest ago is forgotten. */
const MAX_SAVED_STATES = 256;

interface Target {
  readonly area: SpriteArea;
  readonly name: string;
  readonly toMask: boolean;
  readonly address: number;
}

/** Switches VDU output between the screen and sprites. */
export class OutputSwitch {
  private target: Target | undefined;
  private saveArea = SYSTEM_SAVE_AREA;
  /** The state that each save area stands for. Only its mark is kept in guest memory. */
  private readonly saved = new Map<number, Destination>();
  /** The logical address of the target's top left pixel. */
  private pixelsAddress = 0;

  constructor(private readonly system: VduSystem) {
    system.onLeavingSprite = () => {
      if (this.target) this.toScreen(SYSTEM_SAVE_AREA);
    };
  }

  /** R0 to R3 for the call that would bring output back to where it is now. */
  get context(): number[] {
    const { target } = this;
    return [
      SpriteOp.ByAddress | (target?.toMask ? TO_MASK : TO_SPRITE),
      target?.area.address ?? 0,
      target?.address ?? 0,
      this.saveArea,
    ];
  }

  toScreen(saveArea: number): void {
    const { destination } = this.system.screen;
    this.markSaveArea(saveArea);
    if (saveArea === NO_SAVE_AREA) {
      destination.graphics.resetWindow();
      destination.graphics.resetColours();
    }
    this.switchTo(destination, undefined, saveArea);
  }

  toSprite(area: SpriteArea, address: number, toMask: boolean, saveArea: number): void {
    if (this.system.screen.isTeletext) throw cannotSwitchInTeletext();
    const target = { area, address, toMask, name: area.nameAt(address) };
    const old = this.markSaveArea(saveArea) ? this.saved.get(saveArea) : undefined;
    const destination = this.destinationFor(target, old);
    if (saveArea > SYSTEM_SAVE_AREA) {
      // A Map keeps its keys in the order in which they were added.
      this.saved.delete(saveArea);
      this.saved.set(saveArea, destination);
      if (this.saved.size > MAX_SAVED_STATES) this.saved.delete([...this.saved.keys()][0]);
    }
    this.switchTo(destination, target, saveArea);
  }

  /** Refuses to let the destination be destroyed. With no address, it is the whole area that is at stake. */
  protect(area: SpriteArea, address?: number): void {
    const { target } = this;
    if (target?.area.address === area.address && (address ?? target.address) === target.address) {
      throw isCurrentDestination();
    }
  }

  /** Finds the destination again after its area has been changed. */
  follow(area: SpriteArea, renamed?: { from: number; to: string }): void {
    const { target } = this;
    if (target?.area.address !== area.address) return;
    const name = renamed?.from === target.address ? renamed.to : target.name;
    this.target = { ...target, name, address: area.get(name) };
    this.system.driver.destination = this.destinationFor(this.target, this.system.driver.destination);
  }

  private switchTo(destination: Destination, target: Target | undefined, saveArea: number): void {
    this.system.driver.destination = destination;
    this.target = target;
    this.saveArea = saveArea;
    const [reason, ...rest] = this.context;
    this.system.parts.modules.announce(0, Service.SwitchingOutputToSprite, reason, ...rest);
  }

  /** Returns whether the save area was in use already. */
  private markSaveArea(address: number): boolean {
    if (address <= SYSTEM_SAVE_AREA) return false;
    const { memory } = this.system.parts;
    const mark = memory.readWord(address);
    if (mark !== 0 && mark !== SAVE_AREA_MARK) throw invalidSaveArea();
    memory.writeWord(address, SAVE_AREA_MARK);
    return mark !== 0;
  }

  /** An old destination keeps its state if the sprite still has the same shape. */
  private destinationFor({ area, address, toMask }: Target, old: Destination | undefined): Destination {
    const sprite = area.spriteAt(address);
    const bitmap = (toMask ? sprite.mask(true) : undefined) ?? sprite.image(true);
    const { width, height, lineLength, log2Bpp, log2Bpc } = bitmap;
    this.pixelsAddress = address + (toMask ? sprite.maskOffset : sprite.imageOffset);
    const mode = {
      ...sprite.mode,
      flags: sprite.mode.flags | ModeFlag.HardScrollDisabled,
      width,
      height,
      columns: Math.floor(width / CHARACTER_SIZE),
      rows: Math.floor(height / sprite.mode.rowHeight),
      maxColour: log2Bpp === sprite.mode.log2Bpp ? sprite.mode.maxColour : 1,
      log2Bpp,
      log2Bpc,
      lineLength,
      size: lineLength * height,
    };
    if (old && isDeepStrictEqual(old.mode, mode)) {
      old.bitmap.memory = bitmap.memory;
      old.bitmap.start = bitmap.start;
      return old;
    }
    return new Destination(
      { mode, bitmap, font: this.system.screen.font, meter: this.system.meter },
      {
        address: () => this.pixelsAddress,
        palette: () => this.target?.area.spriteAt(this.target.address).colours() ?? defaultPalette(log2Bpp),
      },
    );
  }
}
