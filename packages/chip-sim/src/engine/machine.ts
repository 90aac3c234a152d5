import type { FlatNetlist } from "@atspeed/design";
import { compile, type Purpose } from "../model/compile.js";
import { CONSTANT_NODES, type Literal, NODE_SIZE, ONE, Op, UNKNOWN, ZERO } from "../model/graph.js";
import type { Model } from "../model/model.js";
import { type Readers, readersOf } from "../model/readers.js";
import { Kernel, VECTOR } from "./kernel.js";

/** Updates of the states at one time, after which those that still change count as oscillating. */
export const MOST_ROUNDS = 256;

/** A chip in a kernel: the value of every node of its model, in each lane. */
export class Machine {
  readonly kernel = new Kernel();
  readonly model: Model;
  readonly readers: Readers;
  /** All other values follow from theirs. */
  readonly variables: Int32Array;

  constructor(
    readonly flat: FlatNetlist,
    purpose?: Purpose,
  ) {
    const { kernel } = this;
    this.model = compile(flat, purpose);
    this.readers = readersOf(this.model, purpose?.compared);
    const { graph } = this.model;
    const { starts, readers, registers, firstLoop, firstState, end } = this.readers;

    const variables: Literal[] = [];
    for (let node = CONSTANT_NODES; node < graph.nodeCount; node++)
      if (graph.op(node) === Op.Variable) variables.push(2 * node);
    this.variables = Int32Array.from(variables);

    // At address 0, so that the model's literals are the kernel's.
    kernel.allocateValues(graph.nodeCount);
    const gates = kernel.store(graph.nodes.items.subarray(0, NODE_SIZE * graph.nodeCount));
    kernel.run.setGraph(gates, kernel.store(starts), kernel.store(readers), this.#storeLoopMarks());
    kernel.run.setRegisters(kernel.store(registers), firstLoop, firstState, end, MOST_ROUNDS);
    kernel.run.setScratch(
      kernel.allocate(end / 8),
      kernel.allocateValues(graph.nodeCount),
      kernel.allocate(4 * variables.length),
      kernel.allocate(4 * variables.length),
    );
  }

  /**
   * Starts all lanes afresh, with no fault and every state at a constant. The states are first updated by the first
   * drives, and see no edge in them.
   */
  powerUp(state: Literal): void {
    const { kernel, model } = this;
    const { copy } = kernel.run;
    kernel.bytes.fill(0, 0, 2 * VECTOR * CONSTANT_NODES).fill(0xff, VECTOR * ONE, VECTOR * (ONE + 1));

    for (const variable of this.variables) copy(variable, ZERO);
    model.drives.forEach(({ value, floats }, port) => {
      copy(value, UNKNOWN);
      copy(floats, this.flat.ports[port].direction === "input" ? ZERO : ONE);
    });
    for (const { variable } of model.states) copy(variable, state);
    for (const { variable } of model.pastClocks) copy(variable, ONE);
    for (const { variable } of model.loops) copy(variable, UNKNOWN);

    kernel.run.wakeAll(model.graph.nodeCount);
    kernel.run.settleLogic();
  }

  /** Brings the rest up to date after variables were `put` to the values of another settled moment. */
  resume(): void {
    const { run } = this.kernel;
    run.settleLogic();
    for (const { variable, next } of this.model.pastClocks) run.put(variable, next);
    run.settleLogic();
  }

  /** Marks the variables that loops depend on, other than the loops' own. */
  #storeLoopMarks(): number {
    const { graph, loops } = this.model;
    const marks = graph.coneOf(loops.map(({ next }) => next));
    for (const { variable } of loops) marks[variable >> 1] = 0;
    return this.kernel.storeBytes(marks);
  }
}
