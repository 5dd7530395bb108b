import { describe, expect, it } from "vitest";
import { filer } from "./discs.ts";

describe("The filing vectors", () => {
  it("see the calls that commands make", () => {
    const { star, put, machine } = filer();
    put({ f: "text" });
    const seen: string[] = [];
    for (const vector of ["FileV", "FindV", "GBPBV", "ArgsV", "FSCV"] as const) {
      machine.with((os) => os.claim(vector, ({ r }) => void seen.push(`${vector} ${r[0]}`)));
    }
    star("Load f 8000", "Dump f", "Cat");
    const expected = ["FileV 255", "FindV 76", "ArgsV 1", "GBPBV 4", "FindV 0", "FSCV 5"];
    expect(seen.filter((call) => expected.includes(call))).toEqual(expected);
  });

  it("let ARM code intercept OS_BGet and alter OS_BPut", () => {
    const { swi, get, machine } = filer();
    const { symbols } = machine.load(
      ["get MOV R0,#42", " CMP R0,#0", " LDMFD R13!,{PC}", "put ADD R0,R0,#1", " MOV PC,R14"].join("\n"),
    );
    swi("OS_Claim", 0x0a, symbols.get, 0);
    swi("OS_Claim", 0x0b, symbols.put, 0);
    expect(swi("OS_BGet", 0, 99)).toMatchObject({ 0: 42, flags: { c: true } });
    const [handle] = swi("OS_Find", 0x80, "f");
    swi("OS_BPut", 65, handle);
    swi("OS_Find", 0, handle);
    expect(get("f")).toBe("B");
  });

  it("reach FileSwitch through OS_CallAVector", () => {
    const { swi } = filer();
    expect(swi("OS_CallAVector", 5, "$", 0, 0, 0, 0, 0, 0, 0, 0x08)[0]).toBe(2);
  });
});

describe("UpCall 3", () => {
  it("comes before each change, with its reason, name and filing system", () => {
    const { star, swi, machine } = filer();
    const seen: string[] = [];
    machine.with((os) =>
      os.claim("UpCallV", ({ r }) => {
        const subject = r[1] < 256 ? r[1] : os.memory.readString(r[1]);
        const exists = r[1] < 256 || os.files.exists(`${subject}`);
        if (r[0] === 3 && (r[8] & 0xff) === 23) seen.push(`${r[9]} ${subject}${exists ? "" : " (new)"}`);
      }),
    );
    star("CDir d", "Save d.f 8000 8001", "Create g", "SetType g Text", "Access g WR", "Rename g h", "Delete h");
    swi("OS_File", 2, "d.f", 0);
    swi("OS_File", 3, "d.f", 0, 0);
    swi("OS_Find", 0, swi("OS_Find", 0xc0, "d.f")[0]);
    swi("OS_Args", 6, swi("OS_Find", 0x80, "n")[0], 5000);
    star("Close");
    expect(seen).toEqual([
      "8 $.d (new)",
      "0 $.d.f (new)",
      "7 $.g (new)",
      "1 $.g",
      "4 $.g",
      "520 $.g",
      "6 $.h",
      "2 $.d.f",
      "3 $.d.f",
      "258 $.d.f",
      "257 $.n (new)",
      "512 255",
      "259 255",
    ]);
  });
});
