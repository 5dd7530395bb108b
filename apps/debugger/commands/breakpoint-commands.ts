import { hex8, hexDigits, hexText } from "../../../arm/text/hex.ts";
import { type Access, LARGEST_WATCH } from "../control/breakpoints.ts";
import { pointNotFound } from "../errors.ts";
import { peekWord } from "../peek.ts";
import { placeOf } from "../symbols/symbols.ts";
import type { CommandTable } from "./command.ts";

const ACCESSES: Readonly<Record<string, Access>> = { R: "read", W: "write", RW: "access" };
const ACCESS_WORDS: Readonly<Record<Access, string>> = { read: "reads", write: "writes", access: "reads and writes" };

export const BREAKPOINT_COMMANDS: CommandTable = {
  BreakClr: {
    help: "*BreakClr removes a breakpoint, or after asking, all of them.",
    syntax: "*BreakClr [<addr|reg>]",
    run({ session: { breakpoints }, symbols, kernel, print }, args) {
      if (!args.ended) {
        const address = args.place()(symbols.map);
        args.end();
        if (!breakpoints.remove((point) => point.address === address)) throw pointNotFound("Breakpoint");
        return;
      }
      kernel.os.print("Clear all breakpoints? [Y/N]");
      const { flags } = kernel.os.swi("OS_Confirm");
      print("");
      if (!flags.z) return;
      breakpoints.remove(() => true);
      print("All breakpoints cleared");
    },
  },
  BreakList: {
    help: "*BreakList lists the breakpoints.",
    syntax: "*BreakList",
    run({ session, symbols, kernel, print }, args) {
      args.end();
      const addresses = session.breakpoints.all.flatMap(({ address }) => address ?? []);
      print(addresses.length === 0 ? "No breakpoints set" : "Address     Old data");
      for (const address of addresses) {
        const word = peekWord(kernel.memory, address);
        const line = symbols.map.lineAt(address);
        const cells = [
          hex8(address),
          word === undefined ? "--------" : hex8(word),
          symbols.nameOf(address),
          line && placeOf(line),
        ];
        print(cells.filter(Boolean).join("    "));
      }
    },
  },
  BreakSet: {
    help: "*BreakSet stops the program when it reaches an address, a label or a source line (prog.s:12, or :12).",
    syntax: "*BreakSet <addr|reg>",
    run({ session, prompt }, args) {
      const place = args.place();
      args.end();
      session.breakpoints.add(place, prompt);
    },
  },
  WatchClr: {
    help: "*WatchClr removes a watchpoint, or all of them.",
    syntax: "*WatchClr [<addr|reg>]",
    run({ session }, args) {
      const wanted = args.ended ? undefined : args.sumAsAddress();
      args.end();
      const found = session.breakpoints.unwatch(({ address }) => wanted === undefined || address === wanted);
      if (!found && wanted !== undefined) throw pointNotFound("Watchpoint");
    },
  },
  WatchList: {
    help: "*WatchList lists the watchpoints.",
    syntax: "*WatchList",
    run({ session: { breakpoints }, symbols, print }, args) {
      args.end();
      print(breakpoints.watchpoints.length === 0 ? "No watchpoints set" : "Address     Length  Stops on");
      for (const { address, size, access } of breakpoints.watchpoints) {
        const name = symbols.nameOf(address);
        print(`${hex8(address)}    ${hexDigits(size).padEnd(8)}${ACCESS_WORDS[access]}${name ? ` of ${name}` : ""}`);
      }
    },
  },
  WatchSet: {
    help: "*WatchSet stops the program just after it writes to a word, or to a range. With R it watches for reads instead, and with RW for both.",
    syntax: "*WatchSet [R|W|RW] <addr1|reg1> [[+] <addr2|reg2>]",
    run({ session, prompt }, args) {
      const access = ACCESSES[args.option(...Object.keys(ACCESSES)) ?? "W"];
      const { start, length } = args.range(4);
      args.end();
      if (length < 1 || length > LARGEST_WATCH)
        args.fail(`A watchpoint covers from 1 to ${hexText(LARGEST_WATCH)} bytes.`);
      session.breakpoints.unwatch(({ address, owner }) => address === start && owner === prompt);
      session.breakpoints.watch({ address: start, size: length, access, owner: prompt });
    },
  },
};
