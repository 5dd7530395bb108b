import { toUnicode } from "../../arm/text/latin1.ts";
import { OsError } from "../../kernel/errors.ts";
import type { Failure } from "../api.ts";

export const enum Status {
  BadRequest = 400,
  Unauthorised = 401,
  Forbidden = 403,
  NotFound = 404,
  Conflict = 409,
  TooLarge = 413,
  Unprocessable = 422,
  TooManyRequests = 429,
  ServerError = 500,
  Unavailable = 503,
  DiscFull = 507,
}

/** A request that the server will not carry out. Its message is written for the user, and the page shows it. */
export class Refusal extends Error {
  constructor(
    readonly statusCode: Status,
    message: string,
    readonly details: Omit<Failure, "message"> = {},
  ) {
    super(message);
  }
}

/** Whatever went wrong with a request, as plain data that can pass between threads. */
export type Fault =
  | { readonly status: Status; readonly failure: Failure }
  /** A fault in the server itself, whose details are only for its log. */
  | { readonly stack: string };

export function faultOf(error: unknown): Fault {
  if (error instanceof Refusal)
    return { status: error.statusCode, failure: { message: error.message, ...error.details } };
  if (error instanceof OsError) return { status: Status.Conflict, failure: { message: toUnicode(error.message) } };
  if (!(error instanceof Error)) return { stack: String(error) };
  // Fastify and its plugins give a status to the errors that are the client's doing.
  const status = "statusCode" in error ? Number(error.statusCode) : Status.ServerError;
  if (status < Status.ServerError) return { status, failure: { message: error.message } };
  return { stack: error.stack ?? error.message };
}

/** An error to throw, whose `faultOf` is this fault. */
export function errorOf(fault: Fault): Error {
  if ("stack" in fault) return Object.assign(new Error(), fault);
  const { message, ...details } = fault.failure;
  return new Refusal(fault.status, message, details);
}

/** What to tell the user of an error. */
export function explain(error: unknown, log: (text: string) => void): { status: Status; failure: Failure } {
  const fault = faultOf(error);
  if ("failure" in fault) return fault;
  log(fault.stack);
  return { status: Status.ServerError, failure: { message: "The server failed. Its log says why." } };
}
