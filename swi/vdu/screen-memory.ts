import { Address, DEFAULT_SCREEN_SIZE, MAX_SCREEN_SIZE, PAGE_SIZE } from "../../kernel/memory-map.ts";
import { Bitmap, type PagedMemory, pagedMemory } from "./bitmap.ts";
import { CHARACTER_SIZE, type ScreenMode } from "./modes.ts";

/** The part of the kernel's address space that is the screen's. */
export interface ScreenSpace {
  /** The physical address of screen memory. */
  readonly screen: number;
  readonly screenSize: number;
  setScreenSize(size: number): void;
}

/**
 * Screen memory, and the two places in it that matter: the bank that the driver draws on, and the one on show.
 *
 * Text scrolls as on the hardware, by moving both along memory that is mapped twice. But once a program has asked
 * where the screen is, or has chosen a bank, the screen is pinned: it stays put, and scrolling copies it.
 */
export class ScreenMemory {
  drawn: Bitmap;
  shown: Bitmap;
  pinned = false;
  /** The size that it returns to at a change of mode, if the mode needs no more. */
  private leastSize = DEFAULT_SCREEN_SIZE;
  private paged: PagedMemory;
  private scrolled = false;

  constructor(
    private readonly ram: Uint8Array,
    private readonly space: ScreenSpace,
    private mode: ScreenMode,
  ) {
    this.paged = this.mapPages();
    this.drawn = new Bitmap(this.paged, 0, mode);
    this.shown = new Bitmap(this.paged, 0, mode);
    this.resize(Math.max(this.leastSize, mode.size));
  }

  get size(): number {
    return this.space.screenSize;
  }

  /** How many bytes the banks in use need. */
  get inUse(): number {
    return this.scrolled ? this.mode.size : Math.max(this.drawn.start, this.shown.start) + this.mode.size;
  }

  /** Starts afresh, cleared. */
  setMode(mode: ScreenMode): void {
    this.contents.fill(0);
    this.mode = mode;
    this.pinned = this.scrolled = false;
    this.drawn = new Bitmap(this.paged, 0, mode);
    this.shown = new Bitmap(this.paged, 0, mode);
    this.resize(Math.max(this.leastSize, mode.size));
  }

  /** The caller has checked that it is no less than `inUse`. */
  setSize(size: number): void {
    this.leastSize = size;
    this.unscroll();
    this.resize(size);
  }

  /** The logical address of one of the two bitmaps. */
  addressOf(bitmap: Bitmap): number {
    this.pin();
    return Address.ScreenEnd - this.size + bitmap.start;
  }

  /** Moves a bitmap to a bank, counted from 1, finding more memory if it must. Returns false if it cannot. */
  selectBank(bitmap: Bitmap, bank: number): boolean {
    const end = bank * this.mode.size;
    if (end > MAX_SCREEN_SIZE) return false;
    this.pin();
    if (end > this.size) this.resize(end);
    bitmap.start = end - this.mode.size;
    return true;
  }

  /** Moves a bitmap to any word of screen memory. */
  setOffset(bitmap: Bitmap, offset: number): void {
    this.pin();
    bitmap.start = (offset % this.size) & ~3;
  }

  /** Moves the picture up by a row of text without copying it, if that is allowed. */
  scroll(): boolean {
    const { lineLength, rowHeight, rows, height, columns, width } = this.mode;
    const hasMargins = rows * rowHeight !== height || columns * CHARACTER_SIZE !== width;
    if (this.pinned || hasMargins || this.drawn.onChange) return false;
    this.drawn.start = this.shown.start = (this.drawn.start + lineLength * rowHeight) % this.size;
    this.scrolled = true;
    return true;
  }

  /** Puts the picture back at the start of screen memory. */
  unscroll(): void {
    if (!this.scrolled) return;
    const picture = new Uint8Array(this.mode.size);
    this.drawn.readBytes(0, picture);
    this.contents.fill(0).set(picture);
    this.drawn.start = this.shown.start = 0;
    this.scrolled = false;
  }

  private get contents(): Uint8Array {
    return this.ram.subarray(this.space.screen, this.space.screen + this.size);
  }

  private pin(): void {
    this.unscroll();
    this.pinned = true;
  }

  private resize(size: number): void {
    if (Math.ceil(size / PAGE_SIZE) * PAGE_SIZE === this.size) return;
    this.contents.fill(0, size);
    this.space.setScreenSize(size);
    this.paged = this.drawn.memory = this.shown.memory = this.mapPages();
  }

  /** Twice over, so that a picture may run off the end and on from the start. */
  private mapPages(): PagedMemory {
    const count = this.size / PAGE_SIZE;
    const pages = Int32Array.from({ length: 2 * count }, (_, page) => this.space.screen + (page % count) * PAGE_SIZE);
    return pagedMemory(this.ram, pages);
  }
}
