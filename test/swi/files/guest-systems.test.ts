import { expect, it } from "vitest";
import { expectError, filer } from "./discs.ts";

const ENTRIES = ["Open", "GetBytes", "PutBytes", "Args", "Close", "File", "Func"];
const PRIVATE_WORD = 0x1234;
const BUFFER_SIZE = 64;

const SOURCE = [
  "base DCD 0",
  "block DCD name-base, 0, doOpen-base, doGetBytes-base, doPutBytes-base, doArgs-base, doClose-base, doFile-base",
  " DCD 200, doFunc-base",
  'name DCB "Toy", 0',
  " ALIGN",
  ...ENTRIES.flatMap((entry) => [`do${entry} STMFD R13!,{R14}`, ` SWI "XToy_${entry}"`, " LDMFD R13!,{PC}"]),
].join("\n");

/** A filing system of one directory. Its ARM entries pass each call to a SWI, which holds FileSwitch to the manual. */
function toy() {
  const disc = new Map();
  const handles = [undefined];
  const named = ({ r, os }, register = 1) => os.memory.readString(r[register]).replace("$.", "").toLowerCase();
  const buffers = ({ r }) => {
    const file = handles[r[1]];
    expect([r[3] % BUFFER_SIZE, r[4] % BUFFER_SIZE, r[4] + r[3] <= file.allocated]).toEqual([0, 0, true]);
    return file.bytes.subarray(r[4], r[4] + r[3]);
  };
  const swis = {
    Open(call) {
      const file = disc.get(named(call));
      expect(call.r[12]).toBe(PRIVATE_WORD);
      call.r.set([0xc0000000, handles.push(file) - 1, BUFFER_SIZE, file.length, file.allocated]);
    },
    GetBytes: (call) => call.os.memory.writeBytes(call.r[2], buffers(call)),
    PutBytes: (call) => buffers(call).set(call.os.memory.readBytes(call.r[2], call.r[3])),
    Args({ r }) {
      handles[r[1]][r[0] === 3 ? "length" : "allocated"] = r[2];
    },
    Close({ r }) {
      handles[r[1]] = undefined;
    },
    File(call) {
      const [reason, , load, exec, , last] = call.r;
      const file = disc.get(named(call));
      const allocated = Math.ceil(last / BUFFER_SIZE) * BUFFER_SIZE;
      const bytes = Buffer.alloc(4096, "?");
      if (reason === 7) disc.set(named(call), { load, exec, length: last, allocated, attributes: 3, bytes });
      if (reason === 6) disc.delete(named(call));
      if (reason === 1) Object.assign(file, { load, exec, attributes: last });
      if (reason === 4) file.attributes = last;
      if (reason === 5) call.r.set(file ? [1, 0, file.load, file.exec, file.length, file.attributes] : [0]);
    },
    Func(call) {
      const { r, os } = call;
      if (r[0] === 8) {
        disc.set(named(call, 2), disc.get(named(call))).delete(named(call));
        r[1] = 0;
      } else if (r[0] === 14) {
        const name = [...disc.keys()][r[4]];
        os.memory.writeString(r[2], name ?? "");
        r.set(name ? [1, r[4] + 1] : [0, -1], 3);
      } else {
        r.set([100, 50, 400]);
      }
    },
  };
  const made = filer({ modules: [{ title: "Toy", swiBase: 0xc0000, swis }] });
  const { base, block } = made.machine.load(SOURCE).symbols;
  made.swi("OS_FSControl", 12, base, block - base, PRIVATE_WORD);
  // FileSwitch must have taken its own copy of the block.
  made.machine.memory.writeBytes(block, new Uint8Array(40));
  return { ...made, disc, handles, base };
}

it("saves, lists, renames and deletes on a filing system that a module adds (12)", () => {
  const { put, get, star, names, info, swi, handles } = toy();
  const text = "0123456789".repeat(15);
  put({ "Toy:a": text, "Toy:b": "" });
  star("Rename Toy:a Toy:c", "Delete Toy:b", "SetType Toy:c Obey", "Access Toy:c LR", "Copy Toy:c RAM:c ~C");
  expect([names("Toy:$"), get("RAM:c")]).toEqual([["c"], text]);
  expect(info("Toy:C")).toMatchObject({ fileType: 0xfeb, length: 150, attributes: 9 });
  expect(swi("OS_FSControl", 49, "Toy:")).toMatchObject({ 0: 100, 2: 400 });
  expect(handles.filter(Boolean)).toEqual([]);
});

it("reads and writes its open files in whole buffers", () => {
  const { put, get, swi } = toy();
  put({ "Toy:f": "abc" });
  const [handle] = swi("OS_Find", 0xc0, "Toy:f");
  swi("OS_GBPB", 1, handle, "B", 1, 1);
  swi("OS_GBPB", 1, handle, "end", 3, 70);
  expectError(() => swi("OS_Find", 0x40, "Toy:F"), 0x1c8c2);
  swi("OS_Find", 0, handle);
  expect(get("Toy:f")).toBe(`aBc${"\0".repeat(67)}end`);
});

it("says whose it is (20), and closes its files when it is removed (16)", () => {
  const { swi, star, base, disc } = toy();
  swi("OS_FSControl", 14, 200);
  expect(swi("OS_FSControl", 20).slice(1, 3)).toEqual([base, PRIVATE_WORD]);
  swi("OS_BPut", 65, swi("OS_Find", 0x80, "f")[0]);
  expectError(() => swi("OS_FSControl", 16, 200), 0x40c);
  expectError(() => swi("OS_FSControl", 16, "RAM"), 0x111);
  swi("OS_FSControl", 16, "Toy");
  expect(disc.get("f").length).toBe(1);
  expectError(() => star("Cat"), 0x40b);
  expectError(() => star("Cat Toy:"), 0xf8);
});
