import type { Kernel } from "../../kernel/kernel.ts";
import type { Screen } from "./screen.ts";

const enum Request {
  Disable,
  Enable,
  Reset,
}

/** The words of the block. */
const enum Field {
  Enabled,
  Left,
  Bottom,
  Right,
  Top,
  Count,
}

const MOST = 0x7fffffff;

/** The box around all that has been drawn on the screen, kept where the guest can read it. */
export class ChangedBox {
  readonly address: number;
  private readonly block: Int32Array;

  constructor(
    { workspace, memory, ram }: Pick<Kernel, "workspace" | "memory" | "ram">,
    private readonly screen: Screen,
  ) {
    this.address = workspace.reserve(4 * Field.Count);
    // The system's workspace never moves, and is contiguous in RAM.
    this.block = new Int32Array(
      ram.bytes.buffer,
      ram.bytes.byteOffset + memory.translate(this.address, false),
      Field.Count,
    );
    this.reset();
  }

  /** Returns whether it was enabled. */
  control(request: number): boolean {
    const was = this.block[Field.Enabled] !== 0;
    if (request === Request.Reset) this.reset();
    if (request === Request.Enable) this.watch(true);
    if (request === Request.Disable) this.watch(false);
    return was;
  }

  disable(): void {
    this.watch(false);
  }

  private watch(enabled: boolean): void {
    this.block[Field.Enabled] = Number(enabled);
    this.screen.memory.drawn.onChange = enabled ? this.include : undefined;
  }

  /** An empty box is as far inside out as it can be. */
  private reset(): void {
    this.block.set([MOST, MOST, ~MOST, ~MOST], Field.Left);
  }

  private readonly include = (left: number, topRow: number, right: number, bottomRow: number): void => {
    const { block } = this;
    const lastRow = this.screen.mode.height - 1;
    block[Field.Left] = Math.min(block[Field.Left], left);
    block[Field.Bottom] = Math.min(block[Field.Bottom], lastRow - bottomRow);
    block[Field.Right] = Math.max(block[Field.Right], right);
    block[Field.Top] = Math.max(block[Field.Top], lastRow - topRow);
  };
}
