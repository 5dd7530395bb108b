import { badParameters } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { SwiDefinition } from "../../kernel/module.ts";

/** x^16 + x^15 + x^2 + 1, lowest bit first. */
const POLYNOMIAL = 0xa001;
const BYTES_BETWEEN_POLLS = 0x10000;

export function crcSwi({ memory, scheduler }: Pick<Kernel, "memory" | "scheduler">): SwiDefinition<undefined> {
  return {
    number: 0x5b,
    summary: "Continues a 16-bit cyclic redundancy check over a block",
    in: { crc: "hex", start: "address", end: "address", step: "int" },
    out: { crc: "hex" },
    run({ r }) {
      const [, start, end] = r;
      const step = r[3] | 0;
      if (step === 0) throw badParameters();
      let crc = r[0];
      for (let index = 0; index < (end - start) / step; index++) {
        crc ^= memory.readByte(start + index * step);
        for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? POLYNOMIAL : 0);
        if ((index + 1) % BYTES_BETWEEN_POLLS === 0) scheduler.poll(BYTES_BETWEEN_POLLS);
      }
      r[0] = crc;
    },
  };
}
