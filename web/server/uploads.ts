import type { IncomingMessage } from "node:http";
import { formatSize, LIMITS } from "../limits.ts";
import { Refusal, Status } from "./refusal.ts";

type Body = Uint8Array<ArrayBuffer>;

/** Reads the bodies of requests, and bounds the memory that all visitors' take together. */
export class Uploads {
  private heldBytes = 0;

  constructor(private readonly largestBody: number) {}

  /** A body counts against the bound until `use` has finished with it, even if its sender has gone by then. */
  async receive<Result>(request: IncomingMessage, use: (body: Body) => Promise<Result>): Promise<Result> {
    const room = Number(request.headers["content-length"] ?? this.largestBody);
    if (room > this.largestBody) throw this.tooLarge();
    if (this.heldBytes + room > LIMITS.bytesInTransit) {
      throw new Refusal(Status.TooManyRequests, "The server is busy with other uploads. Try again in a moment.");
    }
    this.heldBytes += room;
    try {
      return await use(await this.read(request, room));
    } finally {
      this.heldBytes -= room;
    }
  }

  /** Copies each chunk into place as it comes, so that no step takes long. */
  private async read(request: IncomingMessage, room: number): Promise<Body> {
    const body = new Uint8Array(room);
    let length = 0;
    try {
      for await (const chunk of request.iterator({ destroyOnReturn: false })) {
        if (length + chunk.length > room) throw this.tooLarge();
        body.set(chunk, length);
        length += chunk.length;
      }
    } catch (error) {
      throw error instanceof Refusal ? error : new Refusal(Status.BadRequest, "The upload was cut short.");
    }
    return body.subarray(0, length);
  }

  private tooLarge(): Refusal {
    return new Refusal(Status.TooLarge, `This is larger than the limit of ${formatSize(this.largestBody)}.`);
  }
}
