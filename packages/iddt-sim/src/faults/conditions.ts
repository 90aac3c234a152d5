// What a pair must do to show a gate fault or an open in the supply current, as literals of the solver: the site
// switches, and a gate that it feeds shows it. Ishida and Yamaguchi's patent application US 2006/0031732 has two
// procedures for this, with two vectors and with five values.
import type { Frames } from "@atspeed/atpg-core";
import { controllingValue, isXor } from "@atspeed/circuit";
import { finalLevel, isSteady, sideInputValues, type Value } from "@atspeed/logic5";
import { FALSE, TRUE } from "@atspeed/sat";
import type { IddtPath } from "./path-list.js";
import { type DetectionRule, type IddtModel, type Load, siteOf } from "./sites.js";

/**
 * How a fault is targeted. `two-vector`: v1 sets the site's initial value, and v2 carries it, as if stuck, through
 * a gate that it feeds. `five-valued`: that gate's side inputs have the values of the sensitisation table.
 */
export type Procedure = "two-vector" | "five-valued";

/** What a gate that the site feeds must do. `robust` implies `switching`, and that implies `propagation`. */
type Condition = DetectionRule | "robust";

/** What a procedure asks for beyond the rule. The rule alone decides testability. */
export function conditionsFor(procedure: Procedure): Condition[] {
  return procedure === "five-valued" ? ["robust"] : [];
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

  const required = requiredNets(frames);
  if (model === "gate") return [...launch(value), ...required];
  if (condition === "robust") return [solver.or([solver.and(launch(0)), solver.and(launch(1))]), ...required];
  return [switches(frames, net), seen(0), ...required];
}

/**
 * What a path asks of its side inputs. Every test has them `passing`: they end on values that let a late change
 * through. If the path's nets also are `switching`, a test is likely, and with `steady` sides it is certain.
 */
type PathCondition = "passing" | "switching" | "steady";

export function pathRequirementOf(frames: Frames, path: IddtPath, condition: PathCondition): number[] {
  const { solver, circuit } = frames;
  const { fanin, faninStart, pinGate, kind } = circuit;
  const from = path.rising ? 0 : 1;
  const literals = [frames.holds(path.source, 1, from), frames.holds(path.source, 2, 1 - from)];

  for (const pin of path.pins) {
    const gate = pinGate[pin];
    const allowed = (condition === "steady" ? STEADY : PASSING)[typeOf(kind[gate])];
    for (let side = faninStart[gate]; side < faninStart[gate + 1]; side++) {
      if (side !== pin) literals.push(solver.or(allowed.map((value) => has(frames, fanin[side], value))));
    }
    if (condition === "switching") literals.push(switches(frames, gate));
  }
  return [...literals, ...requiredNets(frames)];
}

function requiredNets(frames: Frames): number[] {
  return [...(frames.rules.required ?? [])].flatMap((rail) => [
    frames.holds(rail >> 1, 1, rail & 1),
    frames.holds(rail >> 1, 2, rail & 1),
  ]);
}

function typeOf(kind: number): "and" | "or" | "xor" {
  return isXor(kind) ? "xor" : controllingValue(kind) === 1 ? "or" : "and";
}

function switches(frames: Frames, net: number): number {
  const leaves = (from: number): number =>
    frames.solver.and([frames.holds(net, 1, from), frames.holds(net, 2, 1 - from)]);
  return frames.solver.or([leaves(0), leaves(1)]);
}

function shows(frames: Frames, { gate, sides }: Load, condition: Condition, rising: boolean): number {
  if (!sides) return FALSE;
  const { solver, circuit } = frames;
  const type = typeOf(circuit.kind[gate]);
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

const STEADY: typeof PASSING = { and: ["S1"], or: ["S0"], xor: ["S0", "S1"] };

function has(frames: Frames, net: number, value: Value): number {
  const level = finalLevel(value);
  if (level === undefined) return TRUE;
  return isSteady(value) ? frames.steadyAt(net, level) : frames.holds(net, 2, level);
}
