import { fillPairs } from "@atspeed/atpg-core";
import { classifyPathFaults, PathProver } from "@atspeed/atpg-pdf";
import { type Circuit, type Pair, seededRandom, testRules } from "@atspeed/circuit";
import { parseNetlist } from "@atspeed/netlist-io";
import { PathSet } from "@atspeed/pathsets";
import {
  checkEquivalence,
  classifyNetwork,
  compareDetected,
  deMorgan,
  expandXor,
  toRgn,
} from "@atspeed/transforms";
import type { Context } from "../context.js";
import { detectedByRefcheck } from "../dft/refcheck.js";
import { transformedChip } from "../dft/synthesis.js";
import { compared, type Row, type Suite } from "../suite.js";

const ISCAS85 = [
  "c17",
  "c432",
  "c499",
  "c880",
  "c1355",
  "c1908",
  "c2670",
  "c3540",
  "c5315",
  "c6288",
  "c7552",
];

/** z = bd + abc + a'cd, one realisation of each class. The gates are ours, not those of the figure. */
const REALISATIONS = {
  rgn: ["n = NOT(a)", "p = AND(b, d)", "q = AND(a, b, c)", "r = AND(n, c, d)", "z = OR(p, q, r)"],
  ugn: ["n = NOT(a)", "p = NAND(b, d)", "q = NAND(a, b, c)", "r = NAND(n, c, d)", "z = NAND(p, q, r)"],
  bip: [
    "s = AND(a, a)",
    "n = NOT(s)",
    "p = AND(b, d)",
    "q = AND(s, b, c)",
    "r = AND(n, c, d)",
    "z = OR(p, q, r)",
  ],
};

function bench(inputs: string, gates: readonly string[]): Circuit {
  const ports = [...[...inputs].map((name) => `INPUT(${name})`), "OUTPUT(z)"];
  return parseNetlist([...ports, ...gates].join("\n"), { format: "bench" });
}

function gateCount({ netCount, firstGate }: Circuit): number {
  return netCount - firstGate;
}

async function* classes(): AsyncIterable<Row> {
  for (const [reference, gates] of Object.entries(REALISATIONS)) {
    const { class: ours } = await classifyNetwork(bench("abcd", gates));
    yield compared({ item: gates.join("; "), measure: "class", reference, ours });
  }
}

/** The path from a through an AND gate, under each row and column of the table. */
async function* testClasses(context: Context): AsyncIterable<Row> {
  const gate = bench("ab", ["z = AND(a, b)"]);
  const cases = [
    ["on-path to non-controlling, off-path changing", [0, 0], [1, 1], "robust"],
    ["on-path to controlling, off-path changing", [1, 0], [0, 1], "non-robust"],
    ["on-path to non-controlling, off-path steady", [0, 1], [1, 1], "robust"],
    ["on-path to controlling, off-path steady", [1, 1], [0, 1], "robust"],
  ] as const;
  const { circuit: dual } = deMorgan(gate);
  for (const [item, v1, v2, reference] of cases) {
    const pairs = [{ v1: Uint8Array.from(v1), v2: Uint8Array.from(v2) }];
    for (const [measure, circuit] of Object.entries({ "AND gate": gate, "after De Morgan": dual })) {
      let ours = "no test";
      for (const model of ["non-robust", "robust"])
        if (await detectedByRefcheck(context, circuit, pairs, model)) ours = model;
      yield compared({ item, measure, reference, ours });
    }
  }
}

async function* c432(context: Context): AsyncIterable<Row> {
  const { full, seed } = context.settings;
  const original = expandXor(await context.circuit("c432"));
  const { circuit: rgn, paths, stepsBack } = toRgn(original);
  const [own, other] = [await classifyPathFaults(original), await classifyPathFaults(rgn)];
  const rules = testRules(rgn);
  for (const [item, set] of [
    ["robust", "robust"],
    ["non-robust", "testable"],
  ] as const) {
    const testable = other.sets[set]!;
    const { before, lost, gained } = compareDetected(paths, own.sets[set]!, testable);
    yield compared({
      item,
      measure: `of ${before} testable faults, those with no testable counterpart`,
      reference: 0,
      ours: lost + gained,
    });

    const prover = new PathProver(rgn, rules, { sensitization: item });
    const random = seededRandom(seed);
    const pairs: Pair[] = [];
    for (const fault of testable.sample(full ? 5000 : 200, random)) {
      const verdict = await prover.decide(fault);
      if (verdict.status === "testable") pairs.push(verdict.cube);
    }
    fillPairs(rgn, rules, pairs, { fill: "random", random });
    const reference = await detectedByRefcheck(context, rgn, pairs, item);
    const ours = (await detectedByRefcheck(context, original, pairs, item)) ?? "out of time";
    yield compared({
      item,
      measure: `faults that ${pairs.length} tests for the RGN detect in it, and in c432`,
      reference,
      ours,
    });
  }
  for (const op of ["de-morgan", "resubstitute"]) {
    const ours = stepsBack.filter((step) => step.op === op).length;
    const why = "the paper counts a part of the circuit, and this is the whole";
    yield { item: "steps back", measure: op, reference: 18, ours, verdict: "not comparable", why };
  }
}

async function* conversions(context: Context): AsyncIterable<Row> {
  for (const item of context.settings.full ? ISCAS85 : ISCAS85.slice(0, 4)) {
    const original = await context.circuit(item);
    const expanded = expandXor(original);
    const { circuit, paths } = toRgn(expanded);
    const { status } = await checkEquivalence(original, circuit);
    yield compared({ item, measure: "function", reference: "equivalent", ours: status });
    const faults = PathSet.all(expanded);
    yield compared({
      item,
      measure: "path faults with a counterpart",
      reference: faults.count(),
      ours: paths.set(faults).count(),
    });
    const [reference, ours] = [2 * gateCount(expanded), gateCount(circuit)];
    yield {
      item,
      measure: "gates, against twice the expanded circuit's",
      reference,
      ours,
      verdict: ours <= reference ? "reproduced" : "differs",
      why: `${((2 * ours) / reference).toFixed(2)} times the size`,
    };
    const { class: found, violations } = await classifyNetwork(circuit);
    const why = `of RGN form, but ${violations.bip.length} unate pairs keep the paths of both parities that the original has`;
    yield compared({ item, measure: "class", reference: "rgn", ours: found, why });
  }
}

export const suite: Suite = {
  title: "Yi and Lee, Path Delay Test-Set Preservation of De Morgan and Re-Substitution Transformations",
  tables: [
    { title: "Figure 3: network classes", rows: classes },
    { title: "Table 1: robust and non-robust tests, graded by refcheck", rows: testClasses },
    { title: "Section V: c432 and its RGN", reference: "expected", rows: c432 },
    { title: "ISCAS'85 as RGNs", reference: "expected", rows: conversions },
    { title: "A chip in library cells", reference: "expected", rows: transformedChip },
  ],
};
