import type { OsError } from "../../kernel/errors.ts";
import type { WorkMeter } from "../work-meter.ts";
import { badSpriteFile, badSpritePointer, noSuchSprite } from "./errors.ts";
import { Header, nameInHeader, normalName, type RoomCheck, Sprite } from "./sprite.ts";
import { guestStore, type SpriteMemory } from "./store.ts";

/** Offsets in an area's control block. A sprite file is an area without its first word. */
export const enum Control {
  Size = 0,
  Count = 4,
  First = 8,
  Free = 12,
  End = 16,
}

export const FILE_OFFSET = 4;
/** Roughly the instructions that it takes to pass over one sprite. */
const SPRITE_WORK = 20;

/** A sprite area in guest memory. Sprites are known by their addresses, which last until the area is next changed. */
export class SpriteArea {
  constructor(
    private readonly guest: SpriteMemory,
    private readonly meter: WorkMeter,
    readonly address: number,
  ) {}

  control(field: Control): number {
    return this.guest.memory.readWord(this.address + field);
  }

  get room(): number {
    return this.control(Control.Size) - this.control(Control.Free);
  }

  /** The area as a file. */
  get contents(): Uint8Array {
    // An area that does not add up is not worth saving, and this refuses it.
    this.addresses();
    return this.guest.memory.readBytes(this.address + FILE_OFFSET, this.control(Control.Free) - FILE_OFFSET);
  }

  /** Every sprite, in order. An area that does not add up is an error. */
  addresses(): number[] {
    const end = this.control(Control.Free);
    let offset = this.control(Control.First);
    if (offset < Control.End || offset > end || (offset | end) & 3) throw badSpriteFile();
    const found: number[] = [];
    while (offset < end) {
      const size = this.sizeAt(this.address + offset);
      if (size < Header.Palette || size & 3 || offset + size > end) throw badSpriteFile();
      found.push(this.address + offset);
      offset += size;
    }
    this.meter.add(SPRITE_WORK * found.length);
    return found;
  }

  nameAt(address: number): string {
    return nameInHeader(this.guest.memory.readBytes(address, Header.LastWord));
  }

  sizeAt(address: number): number {
    return this.guest.memory.readWord(address + Header.Size);
  }

  find(name: string): number | undefined {
    const wanted = normalName(name);
    return this.addresses().find((address) => normalName(this.nameAt(address)) === wanted);
  }

  get(name: string): number {
    const address = this.find(name);
    if (address === undefined) throw noSuchSprite();
    return address;
  }

  spriteAt(address: number): Sprite {
    return new Sprite(guestStore(this.guest, address));
  }

  /** Checks that each sprite's pixels lie within it. */
  verify(): void {
    const addresses = this.addresses();
    if (addresses.length !== this.control(Control.Count) || this.room < 0) throw badSpriteFile();
    if (addresses.some((address) => this.spriteAt(address).extent > this.sizeAt(address))) throw badSpriteFile();
  }

  clear(): void {
    const { memory } = this.guest;
    memory.writeWord(this.address + Control.Count, 0);
    memory.writeWord(this.address + Control.Free, this.control(Control.First));
  }

  /** Replaces the whole area with a file. The caller has checked that it fits. */
  load(file: Uint8Array): void {
    this.guest.memory.writeBytes(this.address + FILE_OFFSET, file);
  }

  /** A check that there is room for a sprite of some size, in place of the one at an address if there is one. */
  roomCheck(replaced: number | undefined, full: () => OsError): RoomCheck {
    return (size) => {
      const growth = size - (replaced === undefined ? 0 : this.sizeAt(replaced));
      if (growth > Math.max(this.room, 0)) throw full();
      this.guest.memory.check(this.address + this.control(Control.Free), growth, true);
    };
  }

  /** Puts a sprite at the end, in place of any that has its name, and returns its address. */
  add(sprite: Uint8Array, name: string): number {
    const old = this.find(name);
    if (old !== undefined) this.remove(old);
    const address = this.address + this.control(Control.Free);
    this.splice(address, 0, sprite, 1);
    return address;
  }

  remove(address: number): void {
    this.splice(this.member(address), this.sizeAt(address), new Uint8Array(0), -1);
  }

  replace(address: number, sprite: Uint8Array): void {
    this.splice(this.member(address), this.sizeAt(address), sprite, 0);
  }

  private member(address: number): number {
    if (!this.addresses().includes(address)) throw badSpritePointer();
    return address;
  }

  /** Puts bytes in place of `removed` others, moving what follows. `added` is the change in the number of sprites. */
  private splice(address: number, removed: number, inserted: Uint8Array, added: number): void {
    const { memory } = this.guest;
    const end = this.control(Control.Free);
    const following = memory.readBytes(address + removed, this.address + end - address - removed);
    memory.writeBytes(address, Buffer.concat([inserted, following]));
    memory.writeWord(this.address + Control.Free, end + inserted.length - removed);
    memory.writeWord(this.address + Control.Count, this.control(Control.Count) + added);
  }
}
