import { TRUE } from "../terms.js";
import type { Call, CallStep, Span } from "../tree.js";

/** Collects the steps of a call. */
export class Trace {
  /** The steps of which one comes before the next. */
  ends: readonly number[] = [];
  private readonly steps: CallStep[] = [];

  add(step: Omit<CallStep, "after">): void {
    this.ends = [this.steps.push({ after: this.ends, ...step }) - 1];
  }

  finish(statements: readonly Span[]): Call {
    this.add({ when: TRUE });
    return { statements, steps: this.steps };
  }
}
