import type { Os } from "../../kernel/os.ts";

/** Strings and tables that a module hands out by address. Each is put in guest memory when it is first asked for. */
export class GuestConstants {
  private readonly addresses = new Map<string, number>();

  constructor(private readonly os: Os) {}

  /** The address of these bytes, which a NUL follows. */
  addressOf(bytes: string): number {
    let address = this.addresses.get(bytes);
    if (address === undefined) {
      address = this.os.allocate(bytes.length + 1);
      this.os.memory.writeText(address, `${bytes}\0`);
      this.addresses.set(bytes, address);
    }
    return address;
  }
}
