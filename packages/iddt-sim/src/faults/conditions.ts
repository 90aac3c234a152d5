// What a pair must do to show a gate fault or an open in the supply current, as literals of the solver: the site
// switches, and a gate that it feeds shows it. Ishida and Yamaguchi's patent application US 2006/0031732 has two
// procedures for this, with two vectors and with five values.
import type { Frames } from "@atspeed/atpg-core";
import { controllingValue, isXor } from "@atspeed/circuit";
import { finalLevel, isSteady, sideInputValues, type Value } from "@atspeed/logic5";
import { FALSE, TRUE } from "@atspeed/sat";
import { type DetectionRule, type IddtModel, type Load, siteOf } from "./sites.js";

/**
 * How a fault is targeted. `two-vector`: v1 sets the site's initial value, and v2 carries it, as if stuck, through
 * a gate that it feeds. `five-valued`: that gate's side inputs have the values of the sensitisation table.
 */
export type Procedure = "two-vector" | "five-valued";

/** What a gate that the site feeds must do. `both` is both rules at once, and `robust` implies it. */
type Condition = DetectionRule | "both" | "robust";

/** The procedure's own condition, then weaker ones down to the rule, which alone decides testability. */
export function conditionsFor(procedure: Procedure, rule: DetectionRule): Condition[] {
  const twoVector: Condition[] = rule === "switching" ? ["both", "switching"] : ["propagation"];
  return procedure === "five-valued" ? ["robust", ...twoVector] : twoVector;
}

/** The literals that are all true exactly when a pair tests the fault under the condition. */
export function requirementOf(
  frames: Frames,
  model: IddtModel,
  fault: number,
  condition: Condition,
): number[] {
  const { solver, circuit } = frames;
  const { net, value, feedsEndpoint, loads } = siteOf(circuit, fault);
  const seen = (from: number): number =>
    feedsEndpoint ? TRUE : solver.or(loads.map((load) => shows(frames, load, condition, from === 0)));
  const launch = (from: number): number[] => [
    frames.holds(net, 1, from),
    frames.holds(net, 2, 1 - from),
    seen(from),
  ];
  if (model === "gate") return launch(value);
  if (condition === "robust") return [solver.or([solver.and(launch(0)), solver.and(launch(1))])];
  return [switches(frames, net), seen(0)];
}

function switches(frames: Frames, net: number): number {
  const leaves = (from: number): number =>
    frames.solver.and([frames.holds(net, 1, from), frames.holds(net, 2, 1 - from)]);
  return frames.solver.or([leaves(0), leaves(1)]);
}

function shows(frames: Frames, { gate, sides }: Load, condition: Condition, rising: boolean): number {
  if (condition === "switching") return switches(frames, gate);
  if (!sides) return FALSE;
  const { solver, circuit } = frames;
  const controlling = controllingValue(circuit.kind[gate]);
  const type = isXor(circuit.kind[gate]) ? "xor" : controlling === 1 ? "or" : "and";
  const allowed = condition === "robust" ? sideInputValues(type, rising) : PASSING[type];
  const literals = sides.map((side) => solver.or(allowed.map((value) => has(frames, side, value))));
  if (condition !== "propagation") literals.push(switches(frames, gate));
  return solver.and(literals);
}

/** The side values that let a stuck-at fault through under v2. */
const PASSING: Readonly<Record<"and" | "or" | "xor", readonly Value[]>> = {
  and: ["U1"],
  or: ["U0"],
  xor: ["U0", "U1"],
};

function has(frames: Frames, net: number, value: Value): number {
  const level = finalLevel(value);
  if (level === undefined) return TRUE;
  return isSteady(value) ? frames.steadyAt(net, level) : frames.holds(net, 2, level);
}
