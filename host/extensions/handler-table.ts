import type { HandlerId } from "./remote-protocol.ts";

export type Handler = (...args: never[]) => unknown;

/** On the extension's thread: the functions that the machine may call, by number. */
export class HandlerTable {
  private readonly handlers = new Map<HandlerId, Handler>();
  private nextId = 0;

  add(handler: Handler): HandlerId {
    this.handlers.set(this.nextId, handler);
    return this.nextId++;
  }

  remove(id: HandlerId): void {
    this.handlers.delete(id);
  }

  /** One that was removed while the call was on its way does nothing. */
  run(id: HandlerId, args: readonly unknown[]): unknown {
    const handler = this.handlers.get(id);
    return handler && Reflect.apply(handler, undefined, args);
  }
}

/** Goes on at once with a plain value, and later with a promise's. */
export function whenDone<Result>(value: unknown, next: (value: unknown) => Result): Result | Promise<Result> {
  return value instanceof Promise ? value.then(next) : next(value);
}
