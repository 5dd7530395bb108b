import type { Kernel } from "../../kernel/kernel.ts";
import { MAX_SCREEN_SIZE, PageZero } from "../../kernel/memory-map.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { Service } from "../../kernel/numbers/services.ts";
import { Frame } from "../../vectors/frame.ts";
import { Vector } from "../../vectors/numbers.ts";
import type { WorkMeter } from "../work-meter.ts";
import { ChangedBox } from "./changed-box.ts";
import { Driver, type DriverSystem } from "./driver.ts";
import { noMemoryForMode } from "./errors.ts";
import { SELECTOR_SIZE, selectorFor } from "./mode-specifiers.ts";
import { BOOT_MODE, bootMode, numberedMode, type ScreenMode, SHADOW_BIT } from "./modes.ts";
import { PaletteVector } from "./palette-vector.ts";
import type { Screen } from "./screen.ts";

export type VduParts = Pick<
  Kernel,
  | "ram"
  | "memory"
  | "addressSpace"
  | "workspace"
  | "vectors"
  | "modules"
  | "link"
  | "scheduler"
  | "rom"
  | "escape"
  | "cpu"
  | "processor"
>;

const NO_SHADOW_VARIABLE = 239;

/** Joins the driver to the kernel: its vectors, its service calls and its OS_Byte variables. */
export class VduSystem implements DriverSystem {
  readonly driver: Driver;
  readonly palette: PaletteVector;
  readonly changedBox: ChangedBox;
  /** Called before a mode change takes output away from a sprite. */
  onLeavingSprite: (() => void) | undefined;
  /** Where the selector of the current mode is kept. */
  private readonly selector: number;

  constructor(
    readonly parts: VduParts,
    readonly screen: Screen,
    readonly meter: WorkMeter,
  ) {
    this.driver = new Driver(screen, this);
    this.palette = new PaletteVector(parts, screen);
    this.changedBox = new ChangedBox(parts, screen);
    this.selector = parts.workspace.reserve(SELECTOR_SIZE);
  }

  /** *Shadow: every mode is to use the second bank. */
  get alwaysShadow(): boolean {
    return this.readVariable(NO_SHADOW_VARIABLE) === 0;
  }

  set alwaysShadow(wanted: boolean) {
    this.writeVariable(NO_SHADOW_VARIABLE, wanted ? 0 : 1);
  }

  /** The current mode's number, or the address of its selector. */
  get modeSpecifier(): number {
    return this.screen.mode.number ?? this.selector;
  }

  /** As on RISC OS, a mode that does not exist is not an error: the configured one takes its place. */
  selectMode(number: number): void {
    const mode = numberedMode(number & ~SHADOW_BIT);
    this.changeMode(mode ?? bootMode(), mode ? number : BOOT_MODE, (number & SHADOW_BIT) !== 0);
  }

  changeMode(mode: ScreenMode, specifier: number, shadow = false): void {
    const { modules, workspace, memory } = this.parts;
    const offer = Frame.of(0, Service.PreModeChange, specifier);
    if (modules.service(offer)) {
      // A module that claims the call forbids the change, with an error or without.
      if (offer.r[0] !== 0) throw workspace.errorAt(offer.r[0]);
      return;
    }
    if (mode.size > MAX_SCREEN_SIZE) throw noMemoryForMode();
    modules.announce(0, Service.ModeChanging, specifier);
    this.onLeavingSprite?.();
    this.changedBox.disable();
    this.screen.setMode(mode, shadow || this.alwaysShadow);
    this.driver.destination = this.screen.destination;
    memory.writeBytes(this.selector, selectorFor(mode));
    modules.announce(0, Service.ModeChange, this.modeSpecifier);
    this.driver.finishOperation(mode.size);
  }

  setPalette(parameters: Uint8Array): void {
    this.palette.define(parameters);
  }

  resetPalette(): void {
    this.palette.reset();
  }

  unknownCommand(queue: Uint8Array): void {
    if (!this.offer(Vector.UKVDU23V, queue)) this.driver.fonts?.command(queue);
  }

  unknownPlot(queue: Uint8Array): void {
    if (!this.offer(Vector.UKPLOTV, queue)) this.driver.fonts?.plot(queue[0]);
  }

  readVariable(number: number): number {
    return this.parts.ram.bytes[PageZero.ByteVariables + number - ByteVariable.First];
  }

  writeVariable(number: number, value: number): void {
    this.parts.ram.bytes[PageZero.ByteVariables + number - ByteVariable.First] = value;
  }

  /** Returns whether a claimant intercepted the call. */
  private offer(vector: number, queue: Uint8Array): boolean {
    const { workspace, memory, vectors } = this.parts;
    return workspace.withBuffer(queue.length, (address) => {
      memory.writeBytes(address, queue);
      return vectors.call(vector, Frame.of(queue[0], address));
    });
  }
}
