import { defineModule, type Os, OsError } from "swibox";

const LINE_FEED = 10;
const FIRST_PRINTABLE = 32;
const READ_VDU_QUEUE_LENGTH = 218;

/** A byte that follows a VDU code such as PLOT is a parameter, whatever it looks like. */
const inVduSequence = (os: Os): boolean => os.swi("OS_Byte", READ_VDU_QUEUE_LENGTH, 0, 255)[1] !== 0;

/** A filter on WrchV that begins each line of output with the time, to show where a program spends it. */
export default defineModule({
  title: "LineStamps",
  help: "Begins each line of output with the seconds since the machine started.",

  init({ os }) {
    const state = { enabled: true, atLineStart: true };
    os.claim("WrchV", ({ r }) => {
      const byte = r[0] & 0xff;
      const matters = byte === LINE_FEED || (byte >= FIRST_PRINTABLE && state.atLineStart);
      if (!matters || inVduSequence(os)) return;
      state.atLineStart = byte === LINE_FEED;
      // The stamp comes down this vector too, but by then the line has begun.
      if (state.atLineStart || !state.enabled) return;
      const [centiseconds] = os.swi("OS_ReadMonotonicTime");
      os.print(`[${(centiseconds / 100).toFixed(2).padStart(7)}] `);
    });
    return state;
  },

  commands: {
    Stamps: {
      help: "*Stamps turns the time at the start of each line on or off.",
      syntax: "*Stamps On|Off",
      minArgs: 1,
      maxArgs: 1,
      run({ args, state }) {
        const setting = args.trim().toLowerCase();
        if (setting !== "on" && setting !== "off") throw new OsError(0xdc, "Syntax: *Stamps On|Off");
        state.enabled = setting === "on";
      },
    },
  },
});
