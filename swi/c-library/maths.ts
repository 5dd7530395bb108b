import { wordsOfDouble, writeDouble } from "./arguments.ts";
import type { Client, Routine, Routines } from "./client.ts";
import { Errno } from "./errors.ts";
import { fractionAndPower, SMALLEST_NORMAL, timesPowerOfTwo } from "./float-text.ts";
import { Trait } from "./layout.ts";

type Formula = (x: number, y: number) => number;

/** Those whose result is zero only by underflow, unless the first argument is. */
const MAY_UNDERFLOW = new Set(["exp", "exp2", "pow"]);
const INT_MAX = 0x7fffffff;

function pow(x: number, y: number): number {
  return x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y;
}

function toEven(x: number): number {
  const rounded = Math.round(x);
  return rounded - x === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

const awayFromZero = (x: number): number => Math.sign(x) * Math.round(Math.abs(x));
const isNegative = (x: number): boolean => wordsOfDouble(x)[0] >>> 31 === 1;

function logb(x: number): number {
  if (x === 0) return -Infinity;
  return Number.isFinite(x) ? fractionAndPower(x)[1] - 1 : Math.abs(x);
}

function nextafter(x: number, y: number): number {
  if (Number.isNaN(x) || Number.isNaN(y)) return Number.NaN;
  if (x === y) return y;
  if (x === 0) return Math.sign(y) * Number.MIN_VALUE;
  const bits = new BigInt64Array(Float64Array.of(x).buffer);
  const grows = x > 0 ? y > x : y < x;
  bits[0] += grows ? 1n : -1n;
  return new Float64Array(bits.buffer)[0];
}

function remainder(x: number, y: number): number {
  const divisor = Math.abs(y);
  const rest = Math.abs(x) % divisor;
  const quotientIsOdd = Math.abs(x) % (2 * divisor) >= divisor;
  const roundsUp = rest > divisor - rest || (rest === divisor - rest && quotientIsOdd);
  return (isNegative(x) ? -1 : 1) * (roundsUp ? rest - divisor : rest);
}

/** As FP_ZERO, FP_SUBNORMAL, FP_NORMAL, FP_INFINITE and FP_NAN. */
function classify(x: number): number {
  const limits = [Number.MIN_VALUE, SMALLEST_NORMAL, Infinity];
  return Number.isNaN(x) ? limits.length + 1 : limits.filter((limit) => Math.abs(x) >= limit).length;
}

const OF_ONE: Readonly<Record<string, Formula>> = {
  acos: Math.acos,
  asin: Math.asin,
  atan: Math.atan,
  cos: Math.cos,
  sin: Math.sin,
  tan: Math.tan,
  cosh: Math.cosh,
  sinh: Math.sinh,
  tanh: Math.tanh,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sqrt: Math.sqrt,
  acosh: Math.acosh,
  asinh: Math.asinh,
  atanh: Math.atanh,
  cbrt: Math.cbrt,
  exp2: (x) => (Number.isInteger(x) ? timesPowerOfTwo(1, x) : 2 ** x),
  expm1: Math.expm1,
  log1p: Math.log1p,
  log2: Math.log2,
  logb,
  nearbyint: toEven,
  rint: toEven,
  round: awayFromZero,
  trunc: Math.trunc,
};

const OF_TWO: Readonly<Record<string, Formula>> = {
  atan2: Math.atan2,
  pow,
  fmod: (x, y) => x % y,
  copysign: (x, y) => (isNegative(y) ? -Math.abs(x) : Math.abs(x)),
  fdim: (x, y) => (x <= y ? 0 : x - y),
  fmax: (x, y) => (Number.isNaN(y) || x > y ? x : y),
  fmin: (x, y) => (Number.isNaN(y) || x < y ? x : y),
  hypot: Math.hypot,
  nextafter,
  nexttoward: nextafter,
  remainder,
};

/** Sets errno if a result shows an error. Before C99, programs expect HUGE_VAL for an infinity or a NaN. */
function deliver(client: Client, result: number, x: number, y: number, mayUnderflow: boolean): void {
  const ordinary = Number.isFinite(x) && Number.isFinite(y);
  if (ordinary && result === 0 && mayUnderflow && x !== 0) client.errno = Errno.Range;
  if (Number.isFinite(result) || !ordinary) {
    client.returnDouble(result);
    return;
  }
  client.errno = Number.isNaN(result) ? Errno.Domain : Errno.Range;
  client.returnDouble(client.has(Trait.C99) ? result : (result > 0 ? 1 : -1) * Number.MAX_VALUE);
}

function routineFor(name: string, formula: Formula): Routine {
  const takesTwo = name in OF_TWO;
  const mayUnderflow = MAY_UNDERFLOW.has(name);
  return (client, a1, a2, a3, a4) => {
    const [x, y] = [client.double(a1, a2), takesTwo ? client.double(a3, a4) : 0];
    deliver(client, formula(x, y), x, y, mayUnderflow);
  };
}

function ldexp(client: Client, high: number, low: number, power: number): void {
  const x = client.double(high, low);
  deliver(client, timesPowerOfTwo(x, power | 0), x, 0, true);
}

export function mathsRoutines(): Routines {
  const formulas = Object.entries({ ...OF_ONE, ...OF_TWO });
  return {
    ...Object.fromEntries(formulas.map(([name, formula]) => [name, routineFor(name, formula)])),
    frexp(client, high, low, exponent) {
      const [fraction, power] = fractionAndPower(client.double(high, low));
      client.memory.writeWord(exponent, power);
      client.returnDouble(fraction);
    },
    ldexp,
    scalbn: ldexp,
    scalbln: ldexp,
    nan: (client) => client.returnDouble(Number.NaN),
    lrint: (client, high, low) => toEven(client.double(high, low)),
    lround: (client, high, low) => awayFromZero(client.double(high, low)),
    ilogb: (client, high, low) => Math.max(Math.min(logb(client.double(high, low)), INT_MAX), -INT_MAX),
    __fpclassifyd: (client, high, low) => classify(client.double(high, low)),
    __signbitd: (_, high) => high >>> 31,
    modf(client, high, low, whole) {
      const x = client.double(high, low);
      writeDouble(client, whole, Math.trunc(x));
      client.returnDouble(Math.abs(x) === Infinity ? 1 / x : x % 1);
    },
  };
}
