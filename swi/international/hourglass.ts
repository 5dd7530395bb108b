import { defineModule, type ModuleDefinition, type SwiDefinition } from "../../kernel/module.ts";

const UNCHANGED = 0xffffffff;
const CYAN = 0xffff00;
const BLUE = 0xff0000;

interface Hourglass {
  /** How many calls have asked for it and not yet finished with it. */
  depth: number;
  leds: number;
  colours: number[];
}

const unused = (): Hourglass => ({ depth: 0, leds: 0, colours: [CYAN, BLUE] });

const unsupported = "Drawing the hourglass";

const turnOn: SwiDefinition<Hourglass>["run"] = ({ state }) => {
  if (state.depth === 0) Object.assign(state, unused());
  state.depth++;
};

export function createHourglass(): ModuleDefinition<Hourglass> {
  return defineModule({
    title: "Hourglass",
    version: "2.11",
    help: "Keeps the state of the hourglass that programs show while they are busy.",
    swiBase: 0x406c0,
    init: unused,
    swis: {
      On: { summary: "Turns the hourglass on; calls nest", unsupported, run: turnOn },
      Off: {
        summary: "Undoes one Hourglass_On",
        run({ state }) {
          state.depth = Math.max(state.depth - 1, 0);
        },
      },
      Smash: {
        summary: "Undoes every Hourglass_On",
        run({ state }) {
          state.depth = 0;
        },
      },
      Start: { summary: "Turns the hourglass on after a delay", in: { delay: "uint" }, unsupported, run: turnOn },
      Percentage: { summary: "Sets the figure below the hourglass", in: { percentage: "uint" }, unsupported, run() {} },
      LEDs: {
        summary: "Changes the indicators above and below the hourglass",
        in: { eor: "hex", and: "hex" },
        out: { old: "hex" },
        run({ r, state }) {
          [r[0], state.leds] = [state.leds, (state.leds & r[1]) ^ r[0]];
        },
      },
      Colours: {
        summary: "Changes the colours of the sand and the frame; -1 leaves one",
        in: { sand: "hex", frame: "hex" },
        out: { oldSand: "hex", oldFrame: "hex" },
        run({ r, state }) {
          const old = state.colours;
          state.colours = old.map((colour, index) => (r[index] === UNCHANGED ? colour : r[index]));
          r.set(old);
        },
      },
    },
  });
}
