import type { Frame } from "./frame.ts";
import { VECTOR_COUNT } from "./numbers.ts";
import type { Owner } from "./routine.ts";

export interface Claimant {
  readonly owner: Owner;
  /**
   * Returns true to intercept the call. A claimant that wants to act after the others calls `passOn`, which
   * runs the rest of the chain, and then intercepts.
   */
  call(frame: Frame, passOn: () => void): boolean;
}

export type DefaultOwner = (frame: Frame) => void;

/** The software vectors: for each, a chain of claimants, newest first, that ends at the system's own handler. */
export class Vectors {
  /** For a debugger: claimants that are passed over, while keeping their places. */
  bypass: ((vector: number, owner: Owner) => boolean) | undefined = undefined;
  // A chain is replaced, never changed, so that a claimant may release itself while it is being called.
  private readonly chains: (readonly Claimant[])[] = new Array(VECTOR_COUNT).fill([]);
  private readonly defaults: (DefaultOwner | undefined)[] = new Array(VECTOR_COUNT).fill(undefined);
  private tracer?: (vector: number, frame: Frame) => void;

  /** Sets the handler that acts when every claimant has passed the call on. */
  setDefault(vector: number, handler: DefaultOwner): void {
    this.defaults[vector] = handler;
  }

  /** False while a caller may skip the vector and act as the default owner would, with nobody the wiser. */
  isClaimed(vector: number): boolean {
    return this.chains[vector].length > 0 || this.tracer !== undefined;
  }

  claimants(vector: number): readonly Claimant[] {
    return this.chains[vector];
  }

  claim(vector: number, claimant: Claimant): void {
    this.chains[vector] = [claimant, ...this.chains[vector]];
  }

  release(vector: number, claimant: Claimant): void {
    this.chains[vector] = this.chains[vector].filter((other) => other !== claimant);
  }

  /** What it returns puts the claims back, at the heads of their chains. */
  releaseAll(matches: (owner: Owner) => boolean): () => void {
    const { chains } = this;
    const released = chains.map((chain) => chain.filter(({ owner }) => matches(owner)));
    for (const [vector, chain] of chains.entries()) chains[vector] = chain.filter(({ owner }) => !matches(owner));
    return () => {
      for (const [vector, claimants] of released.entries()) chains[vector] = [...claimants, ...chains[vector]];
    };
  }

  trace(tracer: ((vector: number, frame: Frame) => void) | undefined): void {
    this.tracer = tracer;
  }

  /** Returns true if a claimant intercepted. An error comes back as a thrown OsError. */
  call(vector: number, frame: Frame): boolean {
    this.tracer?.(vector, frame);
    return this.callFrom(vector, this.chains[vector], 0, frame);
  }

  private callFrom(vector: number, chain: readonly Claimant[], start: number, frame: Frame): boolean {
    for (let index = start; index < chain.length; index++) {
      if (this.bypass?.(vector, chain[index].owner)) continue;
      if (chain[index].call(frame, () => this.callFrom(vector, chain, index + 1, frame))) return true;
    }
    this.defaults[vector]?.(frame);
    return false;
  }
}
