// For the few faults that the structural search gives up on: a miter in the SAT solver, which hands a hard query
// to CaDiCaL. The faulty copy starts as a window of the gates just after the fault.
// A refutation at any size is a proof, and most faults that have no test fail nearby.
import { Frames, gateRails } from "@atspeed/atpg-core";
import { type Logic, type Pair } from "@atspeed/circuit";
import { lineFaultOf } from "@atspeed/fault-sim";
import { FALSE, TRUE } from "@atspeed/sat";
import type { Setting } from "../setting.js";

const WINDOWS = [256, Infinity];
/** Of the budget, the share that a window may take. */
const WINDOW_SHARE = 0.1;

const PAIR_BUDGET = { conflicts: 200 };
const MOST_KEPT_VARIABLES = 20_000;

/** The literals for "is 0" and "is 1". */
type Rails = readonly number[];

export class SatSearch {
  private readonly frames: Frames;
  private readonly isObserved: Uint8Array;
  /** Goals by fault, which are void once the frames have been cleared again. */
  private readonly kept = new Map<number, number[]>();
  private keptAt = 0;

  constructor(private readonly setting: Setting) {
    const { circuit, rules } = setting;
    this.frames = new Frames(circuit, rules);
    this.isObserved = new Uint8Array(circuit.netCount);
    circuit.endpoints.forEach((net, endpoint) => (this.isObserved[net] |= rules.observed[endpoint]));
  }

  /** A cube that detects the fault however it is filled, or why there is none. */
  async decide(fault: number): Promise<Pair | "untestable" | "aborted"> {
    const { frames } = this;
    const { solverConflicts } = this.setting.budgets;

    for (const window of WINDOWS) {
      frames.clear();
      const { goals, isWhole } = this.miter(fault, window);
      const conflicts = isWhole ? solverConflicts : WINDOW_SHARE * solverConflicts;
      const answer = await frames.solver.solveHard(goals, { conflicts });
      if (answer === "unsat") return "untestable";
      if (isWhole) return answer === "sat" ? frames.pairOf() : "aborted";
    }
    return "aborted";
  }

  /** True only if it is proved that no test detects both. The miters are kept for further questions. */
  areIncompatible(first: number, second: number): boolean {
    const { frames, kept } = this;
    if (frames.solver.variableCount > MOST_KEPT_VARIABLES) frames.clear();
    if (this.keptAt !== frames.clears) kept.clear();
    this.keptAt = frames.clears;

    const goals = [first, second].flatMap((fault) => {
      if (!kept.has(fault)) kept.set(fault, this.miter(fault, WINDOWS[0]).goals);
      return kept.get(fault)!;
    });
    return frames.solver.solve(goals, PAIR_BUDGET) === "unsat";
  }

  private miter(fault: number, window: number): { goals: number[]; isWhole: boolean } {
    const { frames } = this;
    const { circuit, rules, model } = this.setting;
    const { net, pin, endpoint, value } = lineFaultOf(circuit, fault);

    const goals = [frames.holds(net, 2, 1 - value)];
    if (model === "transition") goals.push(frames.holds(net, 1, value));
    for (const rail of rules.required ?? []) {
      goals.push(frames.holds(rail >> 1, 2, rail & 1));
      if (model === "transition") goals.push(frames.holds(rail >> 1, 1, rail & 1));
    }
    if (endpoint !== undefined) return { goals: rules.observed[endpoint] ? goals : [FALSE], isWhole: true };

    const stuck = value === 0 ? [TRUE, FALSE] : [FALSE, TRUE];
    const start = pin === undefined ? net : circuit.pinGate[pin];
    const { gates, isWhole } = coneAfter(circuit, start, window);
    const faulty = new Map<number, Rails>();
    const railsOn = (at: number): Rails =>
      at === pin ? stuck : (faulty.get(circuit.fanin[at]) ?? this.good(circuit.fanin[at]));
    faulty.set(start, pin === undefined ? stuck : this.encode(start, railsOn));
    for (const gate of gates) faulty.set(gate, this.encode(gate, railsOn));

    return { goals: [this.carried(start, faulty), ...goals], isWhole };
  }

  private good(net: number): Rails {
    return [this.frames.holds(net, 2, 0), this.frames.holds(net, 2, 1)];
  }

  private encode(gate: number, railsOn: (pin: number) => Rails): Rails {
    const { kind, faninStart } = this.setting.circuit;
    const zeros: number[] = [];
    const ones: number[] = [];
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      const [zero, one] = railsOn(pin);
      zeros.push(zero);
      ones.push(one);
    }
    return gateRails(this.frames.solver, kind[gate], zeros, ones);
  }

  /** A chain of nets that differ from their faulty copies leads from `start` to an observed net, or out of the window. */
  private carried(start: number, faulty: ReadonlyMap<number, Rails>): number {
    const { solver } = this.frames;
    const { fanoutStart, fanout, pinGate } = this.setting.circuit;
    const carries = new Map<number, number>();

    for (const [net, [bad0, bad1]] of [...faulty].reverse()) {
      const [good0, good1] = this.good(net);
      const isBinary = (good0 ^ good1) === 1 && (bad0 ^ bad1) === 1;
      const differs = isBinary
        ? solver.xor(good1, bad1)
        : solver.or([solver.and([good0, bad1]), solver.and([good1, bad0])]);

      const onward = [this.isObserved[net] ? TRUE : FALSE];
      for (let at = fanoutStart[net]; at < fanoutStart[net + 1]; at++)
        onward.push(carries.get(pinGate[fanout[at]]) ?? TRUE);
      carries.set(net, solver.and([differs, solver.or(onward)]));
    }
    return carries.get(start)!;
  }
}

/** The first gates, in order, that a net leads to. No gate outside them leads back in. */
function coneAfter(circuit: Logic, start: number, window: number): { gates: number[]; isWhole: boolean } {
  const { fanoutStart, fanout, pinGate, level } = circuit;
  const seen = new Set([start]);
  const byLevel = [[start]];
  const gates: number[] = [];

  for (let step = 0; step < byLevel.length; step++) {
    for (const net of byLevel[step] ?? []) {
      if (step > 0 && gates.length === window) return { gates, isWhole: false };
      if (step > 0) gates.push(net);
      for (let at = fanoutStart[net]; at < fanoutStart[net + 1]; at++) {
        const gate = pinGate[fanout[at]];
        if (!seen.has(gate)) (byLevel[level[gate] - level[start]] ??= []).push(gate);
        seen.add(gate);
      }
    }
  }
  return { gates, isWhole: true };
}
