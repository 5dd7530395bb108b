// The command line imports this file as it starts, so it must bring in nothing heavy.
import { wildcardMatcher } from "../../fs/wildcards.ts";

export const TRACE_KINDS = ["swi", "vector", "event", "instruction"] as const;

type TraceKind = (typeof TRACE_KINDS)[number];

/** What the host asks of the debugging tools. */
export interface DebuggingOptions {
  /** Kinds of thing to trace, and names of SWIs or vectors: see `parseTrace`. */
  readonly trace?: readonly string[];
  /** Whether to warn of classic mistakes. */
  readonly check?: boolean;
  /** Whether to stop at the first instruction, at the Debug* prompt. */
  readonly debug?: boolean;
  /** The port on which the host is serving GDB. The first instruction waits for it. */
  readonly gdb?: number;
}

export interface TraceChoice {
  readonly kinds: ReadonlySet<TraceKind>;
  /** Whether something of this kind and name is to be shown. */
  shows(kind: TraceKind, name: string): boolean;
}

const NAME_FORMS: Readonly<Record<TraceKind, RegExp | undefined>> = {
  swi: /^[\w*]*[_*][\w*]*$/,
  vector: /^[A-Z][A-Za-z\d]*V$/,
  event: undefined,
  instruction: undefined,
};

const kindNamed = (item: string): TraceKind | undefined => TRACE_KINDS.find((kind) => kind === item.toLowerCase());

const kindOfName = (item: string): TraceKind | undefined =>
  TRACE_KINDS.find((kind) => NAME_FORMS[kind]?.test(item.replace(/^-/, "")));

export const isTraceItem = (item: string): boolean => (kindNamed(item) ?? kindOfName(item)) !== undefined;

/** Each item is a kind; or a SWI's or vector's name, to show only those; or one with a minus, to hide it. */
export function parseTrace(items: readonly string[]): TraceChoice {
  const names = items.filter((item) => kindNamed(item) === undefined);
  const hidden = names.filter((name) => name.startsWith("-"));
  const shown = names.filter((name) => !name.startsWith("-"));
  const answers = new Map<string, boolean>();
  const fits = (pattern: string, name: string): boolean => [name, `X${name}`].some(wildcardMatcher(pattern));
  return {
    kinds: new Set(items.flatMap((item) => kindNamed(item) ?? kindOfName(item) ?? [])),
    shows(kind, name) {
      if (names.length === 0) return true;
      let answer = answers.get(name);
      if (answer === undefined) {
        const wanted = shown.filter((pattern) => kindOfName(pattern) === kind);
        answer =
          (wanted.length === 0 || wanted.some((pattern) => fits(pattern, name))) &&
          !hidden.some((pattern) => fits(pattern.slice(1), name));
        answers.set(name, answer);
      }
      return answer;
    },
  };
}
