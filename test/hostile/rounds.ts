import { boot, MachineStopped, OsError } from "swibox/testing";
import { expect } from "vitest";
import { seededRandom } from "../support/random.ts";

/** SWIBOX_ROUNDS multiplies the length of every test here, and SWIBOX_SEED starts it somewhere else. */
export const rounds = (quick) => quick * Number(process.env.SWIBOX_ROUNDS ?? 1);

export const TIME_LIMIT = rounds(60_000);

export const randomSource = (stream) => seededRandom(1000 * Number(process.env.SWIBOX_SEED ?? 1) + stream);

/** A copy with a few bytes or words changed, and now and then cut short. */
export function damaged(random, original) {
  const bytes = original.slice(0, random.below(8) === 0 ? random.below(original.length) + 1 : original.length);
  for (let count = 1 + random.below(4); count > 0; count--) {
    const offset = random.below(bytes.length);
    if (random.below(2)) bytes[offset] = random.word();
    else bytes.fill(random.pick([0, 0xff, 0x7f, 0x80]), offset & ~3, (offset & ~3) + 4);
  }
  return bytes;
}

export function runFile(machine, bytes, type, command = "Run") {
  machine.with((os) => os.files.write("RAM:$.prog", bytes, type));
  machine.command(`${command} RAM:$.prog`);
}

/**
 * Does hostile things to a machine, which may answer with a RISC OS error or have to be stopped, but must never throw
 * or log a JavaScript exception. A machine is replaced when it has had its share, or has had to be stopped.
 */
export function survive(count, attack, { perMachine = 200, prepare = () => {}, ...options } = {}) {
  let machine;
  let used = 0;
  for (let round = 0; round < count; round++) {
    if (!machine || used++ >= perMachine) {
      machine = boot(options);
      used = 0;
      prepare(machine);
      // Many a round is an endless loop, which is stopped as Reset would stop it.
      machine.timeout = 250;
    }
    const current = machine;
    let label = `round ${round}`;
    try {
      attack(current, (text) => {
        label = `round ${round}: ${text}`;
        if (process.env.SWIBOX_ANNOUNCE) process.stderr.write(`${label}\n`);
      });
    } catch (error) {
      if (error instanceof MachineStopped) machine = undefined;
      else if (!(error instanceof OsError)) throw new Error(`${label} threw`, { cause: error });
    }
    expect(current.log, label).not.toMatch(/\n\s+at /);
    current.output = "";
  }
}
