import { type AddressInfo, createServer, type Socket } from "node:net";
import { type GdbRequest, PACKET_SIZE } from "../apps/debugger/gdb/messages.ts";

const LOOPBACK = "127.0.0.1";
const INTERRUPT = "\x03";
/** A machine that has not come to a first instruction this long after GDB first speaks is stopped wherever it is. */
const PATIENCE_MILLISECONDS = 1500;
/** A packet whose end was lost is dropped, since data never holds a dollar. */
const FRAME = /^(?:\$[^#$]*(?=\$))*\$([^#$]*)#(.{2})/s;
const STOP_ACKNOWLEDGING = "QStartNoAckMode";

const checksum = (data: string): string =>
  (Buffer.from(data, "latin1").reduce((sum, byte) => sum + byte, 0) & 0xff).toString(16).padStart(2, "0");

/** The socket and the framing of GDB's remote serial protocol, for one GDB at a time. The machine answers the packets. */
export class GdbServer {
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private socket: Socket | undefined;
  private received = "";
  private lastFrame = "";
  /** Whether the peer has sent a packet, and so is GDB rather than something that is trying the port. */
  private attached = false;
  private acknowledges = true;
  private patience: NodeJS.Timeout | undefined;

  constructor(private readonly toMachine: (request: GdbRequest) => void) {}

  /** Resolves with the address. Port 0 picks a free one. */
  listen(port: number): Promise<string> {
    return new Promise((resolve, reject) => {
      this.server.once("error", reject);
      this.server.listen(port, LOOPBACK, () => resolve(`${LOOPBACK}:${(this.server.address() as AddressInfo).port}`));
    });
  }

  reply(data: string): void {
    clearTimeout(this.patience);
    this.lastFrame = `$${data}#${checksum(data)}`;
    this.socket?.write(this.lastFrame, "latin1");
  }

  /** Tells GDB the exit status, and resolves when it has been sent. */
  close(status: number): Promise<void> {
    const { socket } = this;
    this.server.close();
    if (!socket || !this.attached) return Promise.resolve();
    this.reply(`W${status.toString(16).padStart(2, "0")}`);
    // GDB acknowledges that, and then hangs up.
    return new Promise((resolve) => {
      socket.once("close", resolve);
      setTimeout(resolve, PATIENCE_MILLISECONDS);
    });
  }

  private accept(socket: Socket): void {
    socket.on("error", () => socket.destroy());
    if (this.attached) {
      socket.destroy();
      return;
    }
    this.socket?.destroy();
    this.socket = socket;
    this.received = this.lastFrame = "";
    this.acknowledges = true;
    socket.on("data", (bytes) => this.receive(socket, bytes.toString("latin1")));
    socket.on("close", () => {
      if (this.socket !== socket) return;
      clearTimeout(this.patience);
      if (this.attached) this.toMachine({ type: "gdb", event: "disconnected" });
      this.socket = undefined;
      this.attached = false;
    });
  }

  private receive(socket: Socket, text: string): void {
    this.received += text;
    while (this.received !== "" && !socket.destroyed) {
      const [first] = this.received;
      const [frame = first, data, sum] = FRAME.exec(this.received) ?? [];
      if (first === "$" && data === undefined) break;
      this.received = this.received.slice(frame.length);
      if (data !== undefined) this.takePacket(socket, data, sum);
      else if (first === "-" && this.acknowledges) socket.write(this.lastFrame, "latin1");
      else if (first === INTERRUPT && this.attached) this.toMachine({ type: "gdb", event: "interrupt" });
      // A web page can send a request to a local port, with packets in its body.
      else if (!`+-${INTERRUPT}`.includes(first) && !this.attached) socket.destroy();
    }
    if (this.received.length > 2 * PACKET_SIZE) socket.destroy();
  }

  private takePacket(socket: Socket, data: string, sum: string): void {
    const intact = sum.toLowerCase() === checksum(data);
    if (this.acknowledges) socket.write(intact ? "+" : "-");
    if (!intact) return;
    if (data === STOP_ACKNOWLEDGING) {
      this.acknowledges = false;
      this.reply("OK");
      return;
    }
    if (!this.attached) {
      this.patience = setTimeout(() => this.toMachine({ type: "gdb", event: "overdue" }), PATIENCE_MILLISECONDS);
    }
    this.attached = true;
    this.toMachine({ type: "gdb", event: "packet", data });
  }
}
