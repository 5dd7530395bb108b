// Code that works on the stack's frames. While it does, `a` holds the index of the frame.
import { type Frame, FrameWord } from "../runtime/frames.ts";
import type { Compilation } from "./compilation.ts";
import type { Code } from "./emitter.ts";

export const frameWord = (index: number): Code => `W[a+${index}]`;
export const frameDouble = (index: number): Code => `D.getFloat64(4*(a+${index}),true)`;
export const popFrame = (size: number): Code => `space.sp=a+${size}`;

export const FRAME_LABEL = frameWord(FrameWord.Label);

/** Opens a block that runs if this type of frame is on top of the stack, and the condition holds too. */
export function ifOnTop({ out }: Compilation, frame: Frame, ...conditions: Code[]): void {
  out.add(`a=space.sp;if(${[`W[a]===${frame}`, ...conditions].join("&&")}){`);
}

/** Ends whatever has been left open above the innermost frame of this type. */
export function findFrame({ out, runtime }: Compilation, frame: Frame): void {
  out.add(`a=space.sp;if(W[a]!==${frame})a=${out.constant(runtime.stack)}.unwindTo(${frame})`);
}

/** Pops a frame that has only a label, and goes there. */
export function returnThrough(c: Compilation, frame: Frame): void {
  findFrame(c, frame);
  c.out.add(popFrame(FrameWord.Size));
  c.jump(FRAME_LABEL);
}
