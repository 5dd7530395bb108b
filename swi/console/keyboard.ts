import { Device } from "../../arm/devices/interrupt-controller.ts";
import { toAcorn } from "../../arm/text/latin1.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { Event } from "../../vectors/numbers.ts";
import { type BufferFeeder, BufferNumber, type Buffers } from "./buffers.ts";
import { characterOf, InternalKey, keyName, lowLevelKey } from "./key-numbers.ts";
import type { KeyState } from "./key-state.ts";
import { bufferCodes, isKeypad, type Keystroke, keypadCode, likelyKey } from "./keystrokes.ts";
import { type InputMessage, isSpecialKey } from "./messages.ts";
import type { StatusVariables } from "./status-variables.ts";
import { MOST_KEYS_WAITING, TypeAhead } from "./type-ahead.ts";

type KeyMessage = Exclude<InputMessage, { type: "mouse" }>;

const KEY_MESSAGES = ["text", "key", "key-state", "keys-released"] as const;
const ESCAPE_DISABLED_BIT = 1;
/** The most that one keystroke puts in the buffer. */
const KEYSTROKE_SIZE = 2;
/** A terminal never says that a key has come up, so it counts as down for long enough to meet its next auto-repeat. */
const ASSUMED_HOLD_CENTISECONDS = 12;
/** A program that keeps looking at an empty buffer is asking for a key. One that looks once or twice is not. */
const LOOKS_THAT_ASK = 16;

/** The keyboard's interrupt handler: takes keys from the host, or from a pipe, to KeyV and the keyboard buffer. */
export class Keyboard implements BufferFeeder {
  /** Messages that wait for the keyboard's interrupt, which a program may have masked; and how many keys they hold. */
  private readonly arrivals: KeyMessage[] = [];
  private keysArrived = 0;
  private readonly backlog = new TypeAhead();
  private hostReportsKeys = false;
  /** The key that went down last and is still down, and whether it has typed anything yet. */
  private held?: { readonly key: number; readonly intercepted: boolean; typed: boolean };
  /** For a host that reports only characters: the key that is taken to be down, and until when. */
  private assumed?: { readonly key: number; readonly until: number };
  /** A pipe is read only while a program is asking for a key. */
  private pipeWanted = false;
  private emptyLooks = 0;
  /** The pipe's latest character, while it may be unread; and whether a flush has taken it out of the buffer. */
  private piped?: { readonly character: number; flushed: boolean };

  constructor(
    private readonly kernel: Pick<Kernel, "link" | "interrupts" | "scheduler" | "events" | "escape">,
    private readonly variables: StatusVariables,
    private readonly buffers: Buffers,
    private readonly keys: KeyState,
  ) {
    const { link, interrupts, scheduler } = kernel;
    for (const type of KEY_MESSAGES) {
      link.on<KeyMessage>(type, (message) => {
        this.keysArrived += message.type === "text" ? message.text.length : 1;
        if (this.arrivals.length === 0 || this.keysArrived <= MOST_KEYS_WAITING) this.arrivals.push(message);
        interrupts.raise(Device.Keyboard);
      });
    }
    interrupts.on(Device.Keyboard, () => this.interrupt());
    scheduler.onTick(() => {
      if (this.assumed && scheduler.time >= this.assumed.until) this.releaseAssumed();
    });
    buffers.keyboardFeeder = this;
    keys.onProgramPress = (key) => this.typeForProgram(key);
  }

  /** Whether a person is typing, rather than a pipe. */
  get interactive(): boolean {
    return this.kernel.link.port.pipe === undefined;
  }

  /** True once no key can ever come. */
  get ended(): boolean {
    return this.kernel.link.port.pipe?.ended === true && !this.piped?.flushed;
  }

  /** A program wants a key now. If one can be had, it is in the buffer on return, interrupts permitting. */
  demand(): void {
    if (this.buffers.held(BufferNumber.Keyboard) > 0) return;
    this.pipeWanted = !this.interactive;
    this.emptyLooks = 0;
    if (this.pipeWanted || this.backlog.length > 0) this.interruptNow();
    this.pipeWanted = false;
  }

  foundEmpty(): void {
    if (this.piped && !this.piped.flushed) this.piped = undefined;
    if (this.backlog.length > 0 || ++this.emptyLooks >= LOOKS_THAT_ASK) this.demand();
  }

  purged(discarded: readonly number[]): void {
    // What was typed after Escape is meant for whatever comes next, however long the program takes to stop.
    if (!this.kernel.escape.pending) this.backlog.clear();
    this.emptyLooks = 0;
    if (this.piped && discarded.includes(this.piped.character)) this.piped.flushed = true;
  }

  /** The program has read the buffer's contents, so a flush need not give them back to the pipe. */
  consumed(): void {
    if (!this.piped?.flushed) this.piped = undefined;
  }

  /**
   * Enters a code in an input buffer as OS_Byte 153 does, where the escape character is not entered but acted on.
   * Returns false if the buffer was full.
   */
  enter(buffer: number, code: number, byPerson = false): boolean {
    const raw = buffer !== BufferNumber.Keyboard && this.variables.get(ByteVariable.SerialInputIsRaw) !== 0;
    if (raw) return this.buffers.insert(buffer, code);
    if (!this.isEscape(code)) {
      this.kernel.events.generate(Event.CharacterInput, buffer, code);
      return this.buffers.insert(buffer, code);
    }
    this.escape(byPerson);
    return true;
  }

  /** While the Escape event is enabled, it happens in place of the escape condition. */
  private escape(byPerson: boolean): void {
    const { events, escape: condition } = this.kernel;
    if (this.variables.get(ByteVariable.EscapeAndBreak) & ESCAPE_DISABLED_BIT) return;
    if (events.generate(Event.Escape)) return;
    if (byPerson) condition.press();
    else condition.set();
  }

  private get disabled(): boolean {
    return (
      this.variables.get(ByteVariable.KeyboardDisabled) !== 0 ||
      this.variables.get(ByteVariable.KeyboardSemaphore) === 0
    );
  }

  private isEscape(code: number): boolean {
    return (
      code === this.variables.get(ByteVariable.EscapeCharacter) &&
      this.variables.get(ByteVariable.EscapeIsCharacter) === 0
    );
  }

  private interruptNow(): void {
    this.kernel.interrupts.raise(Device.Keyboard);
    this.kernel.interrupts.take();
  }

  private interrupt(): void {
    this.keysArrived = 0;
    for (let message = this.arrivals.shift(); message; message = this.arrivals.shift()) {
      this.receive(message);
      this.drainBacklog();
    }
    this.drainBacklog();
    if (this.pipeWanted) this.readPipe();
  }

  private receive(message: KeyMessage): void {
    if (message.type === "key-state") this.moveKey(lowLevelKey(message.code), message.down);
    else if (message.type === "keys-released") for (const key of this.keys.keysDown) this.moveKey(key, false);
    else if (message.type === "key") this.receiveKeystroke(message);
    else this.receiveText(toAcorn(message.text.replace(/\r?\n/g, "\r")));
  }

  /** One character was typed. More were pasted, and belong to no key that is down. */
  private receiveText(text: string): void {
    if (text.length === 1) this.receiveKeystroke(text.charCodeAt(0));
    else if (!this.disabled) for (const character of text) this.backlog.add(character.charCodeAt(0));
  }

  private moveKey(key: number | undefined, down: boolean): void {
    this.hostReportsKeys = true;
    if (key === undefined) return;
    if (down && this.held?.key === key) return;
    const intercepted = !this.keys.move(key, down);
    if (down) this.held = { key, intercepted, typed: false };
    else if (this.held?.key === key) this.held = undefined;
  }

  private receiveKeystroke(keystroke: Keystroke): void {
    const { held, variables, keys } = this;
    const unwantedRepeat = held?.typed && (keys.repeatLocked || variables.get(ByteVariable.RepeatDelay) === 0);
    if (this.disabled || held?.intercepted || unwantedRepeat) return;
    if (held) held.typed = true;
    const [code] = bufferCodes(keystroke, variables);
    if (held && isKeypad(held.key) && code < Ascii.Delete && this.backlog.length === 0) {
      const moved = keypadCode(code, variables, keys.isDown(InternalKey.Shift), keys.isDown(InternalKey.Control));
      this.enter(BufferNumber.Keyboard, moved, true);
    } else if (this.isEscape(code)) {
      this.type(keystroke);
      if (this.kernel.escape.pending && variables.get(ByteVariable.NoEscapeEffects) === 0) this.backlog.clear();
    } else {
      this.backlog.add(keystroke);
    }
  }

  private drainBacklog(): void {
    while (this.buffers.room(BufferNumber.Keyboard) >= KEYSTROKE_SIZE && !this.kernel.escape.pending) {
      const keystroke = this.backlog.take();
      if (keystroke === undefined) return;
      this.type(keystroke);
    }
  }

  private readPipe(): void {
    this.pipeWanted = false;
    const next = this.piped?.flushed ? this.piped.character : this.kernel.link.port.pipe?.next();
    if (next === undefined) return;
    const character = next === Ascii.LineFeed ? Ascii.Return : next;
    this.piped = { character, flushed: false };
    if (!this.disabled) this.type(character);
    this.releaseAssumed();
  }

  private type(keystroke: Keystroke): void {
    if (!this.hostReportsKeys && !this.assumePressed(likelyKey(keystroke))) return;
    const codes = bufferCodes(keystroke, this.variables);
    if (codes.length === KEYSTROKE_SIZE) this.buffers.insert(BufferNumber.Keyboard, Ascii.Null);
    this.enter(BufferNumber.Keyboard, codes[codes.length - 1], this.interactive);
  }

  /** Returns false if a claimant of KeyV intercepted the key. */
  private assumePressed(key: number | undefined): boolean {
    const repeated = this.assumed?.key === key;
    if (!repeated) this.releaseAssumed();
    if (key === undefined) return true;
    if (!repeated && !this.keys.move(key, true)) return false;
    this.assumed = { key, until: this.kernel.scheduler.time + ASSUMED_HOLD_CENTISECONDS };
    return true;
  }

  private releaseAssumed(): void {
    const { assumed } = this;
    this.assumed = undefined;
    if (assumed) this.keys.move(assumed.key, false);
  }

  private typeForProgram(key: number): void {
    const name = keyName(key);
    const shift = this.keys.isDown(InternalKey.Shift);
    const ctrl = this.keys.isDown(InternalKey.Control);
    const keystroke = isSpecialKey(name) ? { key: name, shift, ctrl } : characterOf(key, shift)?.charCodeAt(0);
    if (keystroke === undefined || this.disabled) return;
    for (const code of bufferCodes(keystroke, this.variables)) this.enter(BufferNumber.Keyboard, code);
  }
}
