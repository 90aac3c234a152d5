// The model that covers every run. A loop is cut into three segments: the code before it, one iteration from an
// unknown state at its head, and the code after it, which starts from an iteration that leaves.
import { FALSE, TRUE } from "@atspeed/sat";
import type { Variable } from "@atspeed/vhdl";
import type { Graph, Loop } from "../graph/cdfg.js";
import { writtenVariables } from "../graph/relevance.js";
import type { Work } from "../pace.js";
import { type Arrival, Encoder, type Havoc, type Run, type State } from "./encoder.js";
import { clamp, freeBits } from "./inputs.js";
import { type Model, neverRun } from "./model.js";
import { bitOf, type Word } from "./words.js";

export interface LoopHead {
  /** No solver variable before this one depends on the head. */
  readonly start: number;
  /** Each unknown bit, with its value on entry and after an iteration. */
  readonly bits: readonly { readonly literal: number; readonly first: number; readonly next: number }[];
  readonly repeats: number;
  readonly inner: readonly LoopHead[];
}

export class Summary extends Encoder implements Model {
  readonly coversAll = true;
  isReal = true;
  heads: LoopHead[] = [];

  runOf(graph: Graph): Run {
    return this.runs.get(graph)?.[0] ?? neverRun(graph);
  }

  /** Adds what is known to hold at the heads of loops. */
  assume(invariant: number): void {
    for (const runs of this.runs.values())
      runs[0] = { ...runs[0], entry: this.gates.and([runs[0].entry, invariant]) };
  }

  protected *loop({ body }: Loop, before: State, entry: number): Work<(Arrival | undefined)[]> {
    const start = this.gates.definitions.length;
    const state = new Map(before);
    const changing = [...writtenVariables(body)].filter((variable) => this.relevant.has(variable));
    const unknowns = this.forget(changing, state);
    const outer = this.heads;
    const inner = (this.heads = []);
    const [again, ...exits] = yield* this.walk(body, state, entry);
    const bits = changing.flatMap((variable, index) => {
      const [first, next] = [before, again?.state ?? before].map((state) => this.read(state, variable));
      return unknowns[index].map((literal, at) => ({
        literal,
        first: bitOf(first, at),
        next: bitOf(next, at),
      }));
    });
    this.heads = [
      ...outer,
      { start, bits: bits.filter(({ literal }) => literal > TRUE), repeats: again?.when ?? FALSE, inner },
    ];
    return exits;
  }

  protected havoc({ variables }: Havoc, state: Map<Variable, Word>): number {
    this.forget(variables, state);
    return TRUE;
  }

  private forget(variables: readonly Variable[], state: Map<Variable, Word>): Word[] {
    this.isReal = false;
    return variables.map((variable) => {
      const bits = freeBits(variable, () => this.gates.unknown());
      state.set(variable, clamp(this.gates, bits, variable));
      return bits;
    });
  }
}
