import { not, TRUE } from "./gate-graph.js";
import type { Kernel } from "./kernel.js";

type Verdict =
  | { readonly answer: "sat"; readonly model: readonly number[] }
  | { readonly answer: "unsat"; readonly failed: readonly number[] }
  | { readonly answer: "unknown" };

function clausesOf(kernel: Kernel, variable: number): number[][] {
  const out = 2 * variable;
  const operands = kernel.reply(kernel.run.listOperands(variable));
  if (operands.length === 0) return [];
  if (!kernel.run.isXorGate(variable))
    return [...operands.map((operand) => [not(out), operand]), [out, ...operands.map(not)]];

  const [a, b] = operands;
  return [
    [not(out), a, b],
    [not(out), not(a), not(b)],
    [out, not(a), b],
    [out, a, not(b)],
  ];
}

/** Gives CaDiCaL the cones of the goals. A model has a true literal for every variable in them. */
export async function askCadical(
  kernel: Kernel,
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
    const add = (clause: number[]): void => cadical.addClause(clause.map(external));
    add([TRUE]);
    const assumptions = goals.map(external);
    // The cone grows while it is walked, as the clauses name new variables.
    for (const variable of cone) clausesOf(kernel, variable).forEach(add);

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
