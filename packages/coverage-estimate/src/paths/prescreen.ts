// The pre-screen of the patent "Method for Evaluating Delay Test Quality". If no pair can sensitise a part of a path,
// or two parts together, every path through them is untestable. Taking those out first leaves a population in which a
// sample finds testable faults.
import { NodeLimitError, Zdd } from "@atspeed/dd";
import { PathSet, PathVariables } from "@atspeed/pathsets";
import { inSlices, runInOrder, type RunOptions } from "@atspeed/tasks";
import type { EstimateBudgets } from "../budgets.js";
import { PartialPaths } from "./partial-paths.js";
import { type ProverSetting, screenJob } from "./prover-jobs.js";

/** The faults that cross no partial path, and no pair of them, that is proved untestable. No path is listed. */
export async function passPrescreen(
  setting: ProverSetting,
  { piecesPerTask, prescreenNodes }: EstimateBudgets,
  options: RunOptions,
): Promise<PathSet> {
  const partial = new PartialPaths(setting.circuit);
  const pieces = partial.all();
  const conflicts: number[][] = [];
  let done = 0;
  for await (const found of runInOrder(screenJob, setting, inSlices(pieces, piecesPerTask), options)) {
    conflicts.push(...found);
    done = Math.min(pieces.length, done + piecesPerTask);
    options.onProgress?.({ phase: "Screening partial paths", fraction: done / pieces.length });
  }
  try {
    return avoiding(partial, pieces, conflicts, new Zdd({ maxNodes: prescreenNodes }));
  } catch (error) {
    if (!(error instanceof NodeLimitError)) throw error;
    const singles = conflicts.filter((conflict) => conflict.length === 1);
    return avoiding(partial, pieces, singles, new Zdd());
  }
}

/**
 * A conflict holds for one direction, which no variable of a path set shows. So the faults are first written
 * as sets of pieces, where supersets of the conflicts can be removed, and then translated.
 */
function avoiding(
  partial: PartialPaths,
  pieces: readonly number[],
  conflicts: readonly number[][],
  zdd: Zdd,
): PathSet {
  const { circuit } = partial;
  const variables = new PathVariables(circuit);
  // Sources keep their variables. Piece p has variable firstPin + p, and endpoints follow the pieces.
  const { firstPin } = variables;
  const firstEndpoint = firstPin + 3 * circuit.fanin.length;
  const reaching = new Int32Array(3 * circuit.netCount);
  for (let variable = 0; variable < firstPin; variable++) {
    reaching[3 * (variable >> 1) + (variable & 1)] = zdd.single([variable]);
  }
  for (const piece of pieces) {
    const before = reaching[3 * circuit.fanin[Math.floor(piece / 3)] + (piece % 3)];
    const { net, direction } = partial.endOf(piece);
    reaching[3 * net + direction] = zdd.node(firstPin + piece, reaching[3 * net + direction], before);
  }
  const all = circuit.endpoints.reduce((root, net, endpoint) => {
    const arriving = reaching.subarray(3 * net, 3 * net + 3).reduce((a, b) => zdd.union(a, b));
    return zdd.node(firstEndpoint + endpoint, root, arriving);
  }, Zdd.EMPTY);
  // In ascending order each union only adds to the top of the diagram.
  const ruledOut = conflicts
    .toSorted((a, b) => a[a.length - 1] - b[b.length - 1])
    .reduce(
      (family, conflict) => zdd.union(family, zdd.single(conflict.map((piece) => firstPin + piece))),
      Zdd.EMPTY,
    );
  const left = zdd.withoutSupersets(all, ruledOut);

  const inPathSet = (variable: number): number[] => {
    if (variable < firstPin) return [variable];
    if (variable >= firstEndpoint) return [variables.endpoint(variable - firstEndpoint)];
    return partial
      .pinsOf(variable - firstPin)
      .map((pin) => variables.pin(pin))
      .filter((each) => each >= 0);
  };
  const translated = new Int32Array(zdd.size);
  translated[Zdd.UNIT] = Zdd.UNIT;
  for (const node of zdd.reachable(left)) {
    const high = inPathSet(zdd.variable(node)).reduce(
      (below, variable) => zdd.node(variable, Zdd.EMPTY, below),
      translated[zdd.high(node)],
    );
    translated[node] = zdd.union(translated[zdd.low(node)], high);
  }
  return PathSet.fromZdd(circuit, zdd, translated[left]);
}
