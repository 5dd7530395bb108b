// What the GDB server on the main thread and the stub in the machine say to each other.

export type GdbRequest =
  /** The data of a packet whose checksum was right, one character for each byte. */
  | { readonly type: "gdb"; readonly event: "packet"; readonly data: string }
  /** "overdue": GDB's first packet has waited too long for the program to come to a stop. */
  | { readonly type: "gdb"; readonly event: "interrupt" | "overdue" | "disconnected" };

export interface GdbReply {
  readonly type: "gdb-reply";
  readonly data: string;
}

/** The most data in a packet, which GDB is told. */
export const PACKET_SIZE = 0x4000;
