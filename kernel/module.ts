import type { Os, RegisterCall } from "./os.ts";

/** How a register is shown in help and traces, and what TypeScript value it stands for. */
export interface RegisterTypes {
  int: number;
  uint: number;
  hex: number;
  address: number;
  char: number;
  bool: boolean;
  /** The address of a string that ends at a control character. */
  string: string;
}

export type RegisterType = keyof RegisterTypes;

/**
 * Names registers in order from R0. `[number, type]` moves to that register:
 * `{ text: "string", size: [2, "uint"], flags: "hex" }` names R0, R2 and R3.
 */
export type RegisterList = Readonly<Record<string, RegisterType | readonly [number, RegisterType]>>;

export type RegisterValues<List extends RegisterList> = {
  -readonly [Name in keyof List]: RegisterTypes[List[Name] extends readonly [number, infer Type extends RegisterType]
    ? Type
    : Extract<List[Name], RegisterType>];
};

export interface ModuleContext<State> {
  readonly os: Os;
  /** What `init` returned. */
  readonly state: State;
}

export interface Call<State> extends RegisterCall, ModuleContext<State> {}

export interface Cancellable {
  /** For an async handler: aborted when Escape ends the wait for it. Pass it to `fetch` and its kin. */
  readonly signal?: AbortSignal;
}

export interface SwiCall<State, In extends RegisterList = RegisterList> extends Call<State>, Cancellable {
  /** The registers that `in` names, decoded. */
  readonly input: RegisterValues<In>;
  /** The SWI's number, without the X bit. */
  readonly number: number;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a handler with no return statement must fit
type Outcome<Value = never> = Value | void | Promise<Value | void>;

export interface SwiDefinition<State, In extends RegisterList = RegisterList, Out extends RegisterList = RegisterList> {
  /** Its offset from `swiBase`. By default, it follows the SWI before it. */
  readonly number?: number;
  /** How many numbers in a row it answers, if more than one, as OS_WriteI does. */
  readonly count?: number;
  readonly summary?: string;
  readonly in?: In;
  readonly out?: Out;
  /** The reason codes that it understands, for help and traces. */
  readonly reasons?: Readonly<Record<number, { readonly summary: string }>>;
  /** @internal What it leaves out, for the reference. */
  readonly unsupported?: string;
  /** Sets `r` and `flags`, or returns values for the registers that `out` names. */
  run(call: SwiCall<State, In>): Outcome<Partial<RegisterValues<Out>>>;
}

export interface CommandCall<State> extends ModuleContext<State>, Cancellable {
  /** The command's tail. */
  readonly args: string;
}

export interface CommandDefinition<State> {
  readonly help?: string;
  /** Such as "*Greet <name>". It is the error for too few or too many arguments. */
  readonly syntax?: string;
  readonly minArgs?: number;
  readonly maxArgs?: number;
  /** Bit n set: argument n goes through OS_GSTrans first. */
  readonly gsTrans?: number;
  run(call: CommandCall<State>): Outcome;
}

/** One reason code of OS_Byte, OS_Word or another SWI. */
export interface ReasonDefinition<State> {
  readonly summary: string;
  run(call: Call<State>): Outcome;
}

export type ReasonTable<State = undefined> = Readonly<Record<number, ReasonDefinition<State>>>;

/** A function, but checked as a method is, so that modules with different states fit in one list. */
type Handler<Argument, Result> = { method(call: Argument): Result }["method"];

export interface ModuleDefinition<State = unknown> {
  /** One word. It names the module in `*Modules`, and begins its SWIs' names. */
  readonly title: string;
  readonly version?: string;
  /** Shown by `*Help` for the module. */
  readonly help?: string;
  /** The first of its 64 SWI numbers: a multiple of 64. &C0000 to &DFFC0 are free for anyone. */
  readonly swiBase?: number;
  /** What its SWIs' names begin with, if not the title. */
  readonly swiPrefix?: string;
  /** Runs when the module is loaded. What it returns is the `state` of every other handler. */
  init?(context: { readonly os: Os }): State | Promise<State>;
  /** Runs when the module is killed or reloaded, and when the machine stops. */
  final?(context: ModuleContext<State>): Outcome;
  readonly swis?: Readonly<Record<string, Handler<SwiCall<State>, Outcome> | SwiDefinition<State>>>;
  readonly commands?: Readonly<Record<string, CommandDefinition<State>>>;
  /** Service calls, by their number in R1. Returning "claim" stops the call from going further. */
  readonly services?: Readonly<Record<number, Handler<Call<State>, Outcome<"claim">>>>;
  /** OS_Byte reasons, by their number in R0. */
  readonly bytes?: ReasonTable<State>;
  /** OS_Word reasons, by their number in R0. */
  readonly words?: ReasonTable<State>;
}

/** Declares a module. It returns its argument; the point of it is that TypeScript infers `state`. */
export function defineModule<State = undefined>(definition: ModuleDefinition<State>): ModuleDefinition<State> {
  return definition;
}

/**
 * Declares one SWI in a module's `swis`, so that TypeScript infers `input` and the result from `in` and `out`.
 * It returns its argument.
 */
export function defineSwi<State, const In extends RegisterList, const Out extends RegisterList>(
  definition: SwiDefinition<NoInfer<State>, In, Out>,
): (call: SwiCall<State>) => void {
  // TypeScript puts off checking a call that is typed as giving a function, until `init` has settled what `state` is.
  return definition as unknown as (call: SwiCall<State>) => void;
}
