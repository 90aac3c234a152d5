import fc from "fast-check";
import { expect, test } from "vitest";
import { FALSE, not, satisfiableRoutes, Solver, TRUE } from "../src/index.js";

/** Mirrors every function as a truth table in a bigint. */
function model(inputs, draw) {
  const solver = new Solver();
  const rows = 1 << inputs;
  const ALL = (1n << BigInt(rows)) - 1n;
  const tables = new Map([
    [FALSE, 0n],
    [TRUE, ALL],
  ]);
  const literals = [FALSE, TRUE];
  const keep = (literal, table) => {
    expect(tables.get(literal) ?? table).toBe(table);
    tables.set(literal, table).set(not(literal), ALL ^ table);
    literals.push(literal, not(literal));
  };
  for (let input = 0; input < inputs; input++) {
    let table = 0n;
    for (let row = 0; row < rows; row++) if ((row >> input) & 1) table |= 1n << BigInt(row);
    keep(solver.input(), table);
  }
  const pick = () => literals[draw(literals.length)];
  const all = (list) => list.reduce((table, literal) => table & tables.get(literal), ALL);
  const grow = () => {
    const operands = Array.from({ length: 2 + draw(3) * draw(2) }, pick);
    const [a, b] = operands;
    if (draw(2)) keep(solver.xor(a, b), tables.get(a) ^ tables.get(b));
    else keep(solver.or(operands), ALL ^ all(operands.map(not)));
  };
  return { solver, pick, all, grow };
}

function drawer(seed) {
  let state = seed;
  return (bound) => ((state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 8) % bound;
}

test("any sequence of gates, clauses, assumptions and queries agrees with truth tables", () => {
  const property = fc.property(fc.integer(), (seed) => {
    const draw = drawer(seed);
    const { solver, pick, all, grow } = model(8, draw);
    const stack = [];
    let required = all([]);
    for (let step = 0; step < 400; step++) {
      const action = draw(100);
      if (action < 30) grow();
      else if (action < 45) solver.assume(stack[stack.push(pick()) - 1]);
      else if (action < 57) solver.retractTo((stack.length = draw(stack.length + 1)));
      else if (action < 58) {
        const clause = [pick(), pick(), pick()];
        solver.addClause(clause);
        required &= ~all(clause.map(not));
      } else if (action < 65) {
        if (!solver.propagate()) expect(required & all(stack)).toBe(0n);
      } else {
        const extra = Array.from({ length: draw(6) }, pick);
        const assumed = [...stack, ...extra];
        const models = required & all(assumed);
        expect(solver.solve(extra)).toBe(models ? "sat" : "unsat");
        if (models) {
          expect(all(solver.cube()) & ~models).toBe(0n);
          expect(all(solver.cube())).not.toBe(0n);
        } else {
          const core = solver.failedAssumptions();
          expect(required & all(core)).toBe(0n);
          expect(core.every((literal) => assumed.includes(literal))).toBe(true);
          expect(required & all(assumed.slice(0, solver.refutedDepth))).toBe(0n);
        }
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 250 });
});

/** Layers of states with up to three edges each, and every route through them with its literals. */
function routeGraph(layers, pick, draw) {
  const graph = { firstEdge: [0], isEnd: [], targets: [], firstLiteral: [0], literals: [] };
  for (let state = 0; state < 2 * layers; state++) {
    const isEnd = state >= 2 * layers - 2;
    for (let edges = isEnd ? 0 : 2 + draw(2); edges > 0; edges--) {
      graph.targets.push((state | 1) + 1 + draw(2));
      if (draw(4)) graph.literals.push(pick());
      graph.firstLiteral.push(graph.literals.length);
    }
    graph.firstEdge.push(graph.targets.length);
    graph.isEnd.push(Number(isEnd));
  }
  const routesFrom = (state) => {
    if (graph.isEnd[state]) return [[]];
    const edges = [...graph.targets.keys()].slice(graph.firstEdge[state], graph.firstEdge[state + 1]);
    return edges.flatMap((edge) => routesFrom(graph.targets[edge]).map((rest) => [edge, ...rest]));
  };
  const literalsOn = (route) =>
    route.flatMap((edge) => graph.literals.slice(graph.firstLiteral[edge], graph.firstLiteral[edge + 1]));
  return { graph, routes: routesFrom(0), literalsOn };
}

function routesOf(nodes, node) {
  if (node < 2) return node ? [[]] : [];
  const [edge, siblings, below] = nodes.subarray(3 * node);
  return [...routesOf(nodes, siblings), ...routesOf(nodes, below).map((rest) => [edge, ...rest])];
}

test("the satisfiable routes are those of the truth tables, however the walk is cut up", () => {
  const seen = { found: 0, hard: 0, left: 0 };
  for (let seed = 0; seed < 120; seed++) {
    const draw = drawer(seed);
    const { solver, pick, all, grow } = model(8, draw);
    for (let gates = 0; gates < 70; gates++) grow();
    const { graph, routes, literalsOn } = routeGraph(3 + draw(7), pick, draw);
    const isSatisfiable = (route) => all(literalsOn(route)) !== 0n;
    const options = { twins: [pick(), pick(), 2, 4], ...(seed % 2 && { ticks: 500, conflicts: 0 }) };

    const found = [];
    for (let starts = [[]]; starts.length > 0;) {
      const { nodes, root, hard, left } = satisfiableRoutes(solver, graph, { ...options, starts });
      found.push(...routesOf(nodes, root), ...hard.filter(isSatisfiable));
      seen.hard += hard.length;
      seen.left += (starts = left).length;
    }
    expect(found.map(String).sort()).toEqual(routes.filter(isSatisfiable).map(String).sort());
    seen.found += found.length;
  }
  expect(Math.min(seen.found / 1000, seen.hard, seen.left)).toBeGreaterThan(5);
});

test("a stray literal, a cycle and a false start are refused, and the solver goes on working", () => {
  const solver = new Solver();
  const a = solver.input();
  const loop = { firstEdge: [0, 1, 1], isEnd: [0, 1], targets: [0], firstLiteral: [0, 1], literals: [a] };
  expect(() => solver.and([a, 99])).toThrow(RangeError);
  expect(() => solver.solve([a, -1])).toThrow(RangeError);
  expect(() => satisfiableRoutes(solver, loop)).toThrow(RangeError);
  expect(() => satisfiableRoutes(solver, { ...loop, targets: [1] }, { starts: [[3]] })).toThrow(RangeError);
  expect(() => satisfiableRoutes(solver, { ...loop, literals: [] })).toThrow(RangeError);

  const { nodes, root } = satisfiableRoutes(solver, { ...loop, targets: [1] });
  expect([routesOf(nodes, root), solver.solve([not(a)])]).toEqual([[[0]], "sat"]);
});

function multiply(solver, a, b) {
  const sum = Array(a.length + b.length).fill(FALSE);
  b.forEach((factor, shift) => {
    let carry = FALSE;
    for (let at = shift; at < sum.length; at++) {
      const bit = solver.and([factor, a[at - shift] ?? FALSE]);
      const half = solver.xor(sum[at], bit);
      [sum[at], carry] = [
        solver.xor(half, carry),
        solver.or([solver.and([sum[at], bit]), solver.and([half, carry])]),
      ];
    }
  });
  return sum;
}

function factoring(solver, bits, product) {
  const [a, b] = [0, 1].map(() => Array.from({ length: bits }, () => solver.input()));
  const goals = multiply(solver, a, b).map((bit, at) => (Math.floor(product / 2 ** at) % 2 ? bit : not(bit)));
  const read = (word) => word.reduce((sum, bit, at) => sum + (solver.value(bit) ? 2 ** at : 0), 0);
  return { goals, factors: () => [read(a), read(b)].sort((x, y) => x - y) };
}

test("long searches, with restarts and clause deletion, stay right, also after a clear", () => {
  const solver = new Solver();
  const composite = factoring(solver, 12, 3001 * 3583);
  expect(solver.solve(composite.goals)).toBe("sat");
  expect(composite.factors()).toEqual([3001, 3583]);
  solver.clear();
  const prime = factoring(solver, 12, 10_000_019);
  expect(solver.solve(prime.goals, { conflicts: 10 })).toBe("unknown");
  expect(solver.solve(prime.goals)).toBe("unsat");
});

test("CaDiCaL settles what the first search gives up on", async () => {
  for (const [product, answer] of [
    [197 * 233, "sat"],
    [45_893, "unsat"],
  ]) {
    const solver = new Solver();
    const { goals, factors } = factoring(solver, 8, product);
    const solve = solver.solve.bind(solver);
    const answers = [];
    solver.solve = (assumptions) => answers[answers.push(solve(assumptions, { conflicts: 0 })) - 1];
    expect(await solver.solveHard(goals)).toBe(answer);
    expect(answers[0]).toBe("unknown");
    if (answer === "sat") expect(factors()).toEqual([197, 233]);
    else expect(solve(solver.failedAssumptions())).toBe("unsat");
  }
});

test("simulation evaluates 32 assignments at once", () => {
  const solver = new Solver();
  const [a, b, c] = [solver.input(), solver.input(), solver.input()];
  const y = solver.xor(solver.and([a, not(b), c]), b);
  const words = new Int32Array(solver.variableCount);
  [words[a >> 1], words[b >> 1], words[c >> 1]] = [0b10101010, 0b11001100, 0b11110000];
  solver.simulate(words);
  expect((words[y >> 1] ^ -(y & 1)) & 0xff).toBe(0b11101100);
});
