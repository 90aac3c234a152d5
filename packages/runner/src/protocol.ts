import { InputError, type Place } from "@atspeed/circuit";

/**
 * A word of shared memory that says whether a task has been taken. A task may wait in the queues of several
 * threads; the first to claim it runs it, so none idles while another has a backlog.
 */
export interface Ticket {
  readonly cells: Int32Array;
  readonly index: number;
}

export function isClaimed({ cells, index }: Ticket): boolean {
  return Atomics.load(cells, index) !== 0;
}

/** True for exactly one caller. */
export function claim({ cells, index }: Ticket): boolean {
  return Atomics.exchange(cells, index, 1) === 0;
}

const TICKETS_PER_BUFFER = 1024;

export function* tickets(): Generator<Ticket, never> {
  for (;;) {
    const cells = new Int32Array(new SharedArrayBuffer(4 * TICKETS_PER_BUFFER));
    for (let index = 0; index < cells.length; index++) yield { cells, index };
  }
}

export type Request =
  | { readonly kind: "open"; readonly job: number; readonly name: string; readonly shared: unknown }
  | {
      readonly kind: "run";
      readonly job: number;
      readonly task: number;
      readonly ticket: Ticket;
      readonly input: unknown;
    }
  | { readonly kind: "close"; readonly job: number };

export type Reply =
  | { readonly kind: "ready" }
  /** Another thread was first. Until the pool hears this, it takes the worker to be busy with the task. */
  | { readonly kind: "missed"; readonly task: number }
  | { readonly kind: "done"; readonly task: number; readonly output: unknown }
  | { readonly kind: "failed"; readonly task: number; readonly error: PackedError };

/** Structured cloning keeps the built-in error classes, but would make an `InputError` a plain `Error`. */
type PackedError = Error | { readonly problem: string; readonly remedy: string; readonly place: Place };

export function packError(error: unknown): PackedError {
  if (error instanceof InputError) {
    return { problem: error.problem, remedy: error.remedy, place: { file: error.file, line: error.line } };
  }
  return error instanceof Error && !(error instanceof DOMException) ? error : new Error(String(error));
}

export function unpackError(packed: PackedError): Error {
  return "problem" in packed ? new InputError(packed.problem, packed.remedy, packed.place) : packed;
}
