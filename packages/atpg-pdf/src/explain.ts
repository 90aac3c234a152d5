// Says why a path is untestable. The solver names conditions that contradict each other, and each is then left out in
// turn, so that only those remain which the contradiction needs.
import { controllingValue, type PathFault } from "@atspeed/circuit";
import { type Budget, type Solver, TRUE } from "@atspeed/sat";
import { EITHER, endingsAlong, type PathConditions } from "./conditions.js";

/** One thing that a test of a path must do. */
export interface Condition {
  /** The path's source, or a side input. */
  readonly net: number;
  /** The on-path gate that the side input enters. Absent for the source. */
  readonly gate?: number;
  /**
   * `rise` or `fall` at the source. At a side input: to end on a value (`final`), or to keep it throughout
   * (`steady`). With no value, at an XOR, either known value will do. `final-or-steady` is the robust
   * condition past an XOR: steady if the on-path input ends on the other value.
   */
  readonly need: "rise" | "fall" | "final" | "steady" | "final-or-steady";
  readonly value?: 0 | 1;
}

interface Clue {
  readonly condition: Condition;
  readonly literal: number;
}

/**
 * Conditions of an untestable fault that cannot hold together, none of which can be left out (unless the
 * budget ran out while trying). Nothing if the fault is not proved untestable.
 */
export async function conflictingConditions(
  conditions: PathConditions,
  fault: PathFault,
  budget: Budget,
): Promise<Condition[] | undefined> {
  const { solver } = conditions.frames;
  solver.retractTo(0);
  let core = await coreOf(solver, cluesOf(conditions, fault), budget);
  if (!core) return undefined;
  for (const clue of core) {
    if (!core.includes(clue)) continue;
    const others: Clue[] = core.filter((other) => other !== clue);
    core = (await coreOf(solver, others, budget)) ?? core;
  }
  return core.map(({ condition }) => condition);
}

async function coreOf(solver: Solver, clues: Clue[], budget: Budget): Promise<Clue[] | undefined> {
  const literals = clues.map(({ literal }) => literal);
  if ((await solver.solveHard(literals, budget)) !== "unsat") return undefined;
  const failed = new Set(solver.failedAssumptions());
  return clues.filter(({ literal }) => failed.has(literal));
}

function cluesOf(conditions: PathConditions, { source, pins, rising }: PathFault): Clue[] {
  const { circuit, solver } = conditions.frames;
  const launch: number[] = [];
  conditions.launch(source, Number(rising), launch);
  const clues: Clue[] = [
    { condition: { net: source, need: rising ? "rise" : "fall" }, literal: solver.and(launch) },
  ];
  const endings = endingsAlong(circuit, pins, Number(rising));
  pins.forEach((pin, at) => {
    const gate = circuit.pinGate[pin];
    const controlling = controllingValue(circuit.kind[gate]);
    const mustHold = conditions.robust && (controlling < 0 || endings[at] === controlling);
    const need = mustHold
      ? "steady"
      : conditions.robust && endings[at] === EITHER
        ? "final-or-steady"
        : "final";
    const value = controlling < 0 ? undefined : controlling === 0 ? 1 : 0;
    for (let side = circuit.faninStart[gate]; side < circuit.faninStart[gate + 1]; side++) {
      const literal = side === pin ? TRUE : conditions.side(pin, side, endings[at]);
      if (literal !== TRUE)
        clues.push({ condition: { net: circuit.fanin[side], gate, need, value }, literal });
    }
  });
  return clues;
}
