import { addGateClauses } from "./gate-clauses.js";
import { FALSE, type GateGraph, TRUE } from "./gate-graph.js";

type Verdict =
  | { readonly answer: "sat"; readonly model: readonly number[] }
  | { readonly answer: "unsat"; readonly failed: readonly number[] }
  | { readonly answer: "unknown" };

/** Gives CaDiCaL the cones of the goals. A model has a true literal for every variable in them. */
export async function askCadical(
  graph: GateGraph,
  goals: readonly number[],
  conflicts: number,
): Promise<Verdict> {
  const { Cadical } = await import("cadical-wasm");
  const cadical = await Cadical.create({ quiet: true });
  try {
    const cone: number[] = [];
    const ids = new Map<number, number>();
    const external = (literal: number): number => {
      const id = ids.get(literal >> 1) ?? cone.push(literal >> 1);
      ids.set(literal >> 1, id);
      return literal & 1 ? -id : id;
    };
    const add = (clause: number[]): void =>
      cadical.addClause(clause.filter((literal) => literal !== FALSE).map(external));
    const sink = {
      addShort: (...clause: number[]): void => add(clause),
      addLong: (clause: Int32Array): void => add([...clause]),
    };
    add([TRUE]);
    const assumptions = goals.map(external);
    // The cone grows while it is walked, as the clauses name new variables.
    for (const variable of cone) addGateClauses(graph, variable, sink);

    const limit = conflicts < 2 ** 31 ? { conflicts } : {};
    const status = cadical.solve({ assumptions, ...limit });
    if (status === "unknown") return { answer: "unknown" };
    // Reading a value after UNSAT aborts the whole WebAssembly module.
    if (status === "unsatisfiable") {
      return { answer: "unsat", failed: goals.filter((_, at) => cadical.failed(assumptions[at])) };
    }
    return {
      answer: "sat",
      model: cone.map((variable, at) => 2 * variable + (cadical.value(at + 1) ? 0 : 1)),
    };
  } finally {
    cadical.dispose();
  }
}
