import { readFile } from "node:fs/promises";
import { join } from "node:path";
import * as flow from "@atspeed/flow";
import {
  buildMultiplier,
  Field,
  formatPolynomial,
  isIrreducible,
  lowWeightPolynomial,
  multiplierTests,
} from "@atspeed/gf-multiplier";
import type { Context } from "../context.js";
import { detectedByRefcheck } from "../dft/refcheck.js";
import { synthesisedMultiplier } from "../dft/synthesis.js";
import { compared, type Row, type Suite } from "../suite.js";
import { rounded } from "../timing.js";

/** The polynomial, the extra area in percent, and the patterns that ATPG needed for the plain multiplier. */
const TABLE_4 = [
  ["x^2+x+1", 6.4, 9],
  ["x^3+x+1", 5.3, 15],
  ["x^4+x+1", 5.18, 22],
  ["x^5+x^3+x^2+x+1", 6.64, 24],
  ["x^6+x+1", 5.32, 38],
  ["x^7+x+1", 5.31, 39],
  ["x^8+x^4+x^3+x^2+1", 6.7, 50],
  ["x^9+x^4+1", 5.9, 72],
  ["x^10+x^3+1", 6.52, 97],
] as const;

/** The type, a polynomial of it, and the XOR gates that the table gives beyond m². */
const TABLE_3 = [
  ["equally spaced", "x^4+x^3+x^2+x+1", -1],
  ["equally spaced", "x^6+x^3+1", -3],
  ["equally spaced", "x^20+x^15+x^10+x^5+1", -5],
  ["trinomial", "x^4+x^3+1", -1],
  ["trinomial", "x^10+x^3+1", -1],
  ["trinomial", "x^233+x^74+1", -1],
  ["pentanomial", "x^5+x^3+x^2+x+1", 5],
  ["pentanomial", "x^8+x^4+x^3+x^2+1", 8],
  ["pentanomial", "x^163+x^7+x^6+x^3+1", 163],
] as const;

const CURVE_DEGREES = [163, 233, 283, 409, 571];

function fieldsUpTo(m: number): Field[] {
  const polynomials = Array.from({ length: 2 ** (m + 1) - 4 }, (_, index) => BigInt(index + 4));
  return polynomials.filter(isIrreducible).map((polynomial) => new Field(polynomial));
}

/** Against a published count of which less is better. */
function countRow(row: Omit<Row, "verdict"> & { reference: number; ours: number }): Row {
  return row.ours < row.reference ? { ...row, verdict: "improved", why: undefined } : compared(row);
}

function* examples(): Iterable<Row> {
  const field = new Field("x^4+x^3+1");
  const q = field.reductionMatrix();
  const transposed = [0, 1, 2, 3].map((i) => q.map((row) => row[i]).join("")).join(" ");
  yield compared({
    item: "Example 1",
    measure: "Qᵀ, by rows",
    reference: "111 011 001 111",
    ours: transposed,
  });
  const { labels } = buildMultiplier(field, { labelling: "published" });
  yield compared({
    item: "Example 3",
    measure: "labels of e0, e1, e2",
    reference: "srq",
    ours: labels!.e.join(""),
  });

  const multiplier = buildMultiplier(field);
  const { vectors, faults, transition } = multiplierTests(multiplier);
  for (const [control, reference] of ["01100", "01010", "00110"].entries()) {
    const ours = vectors
      .slice(0, 5)
      .map((vector) => vector[2 * field.m + control])
      .join("");
    yield compared({ item: "Table 1", measure: `sequence on k${control}`, reference, ours });
  }
  yield compared({
    item: "Table 2, Example 6",
    measure: "transition faults detected",
    reference: faults,
    ours: transition,
  });

  const fields = fieldsUpTo(10);
  for (const labelling of ["published", "complete"] as const) {
    const sizes = fields.map((each) => multiplierTests(buildMultiplier(each, { labelling })).vectors.length);
    yield compared({
      item: `Theorem 2, ${labelling} labelling`,
      measure: "fields up to m = 10 that ten vectors test fully",
      reference: fields.length,
      ours: sizes.filter((size) => size === 10).length,
      why: "the errors of a control's AND gates can cancel at every output",
    });
  }
}

function* gateCounts(): Iterable<Row> {
  for (const [type, polynomial, extra] of TABLE_3) {
    const field = new Field(polynomial);
    for (const testable of [false, true]) {
      const { and, xor } = buildMultiplier(field, { testable });
      const item = `${type} ${polynomial}, ${testable ? "testable" : "plain"}`;
      yield compared({ item, measure: "AND gates", reference: field.m ** 2, ours: and });
      const why = "the formula is for special pentanomials; sums are shared here by a general heuristic";
      yield countRow({ item, measure: "XOR gates", reference: field.m ** 2 + extra, ours: xor, why });
    }
  }
}

async function* areas({ data }: Context): AsyncIterable<Row> {
  const file = await data.path("liberty/nangate45_typ.lib.gz");
  const libraries = [{ file, content: await readFile(file) }];
  for (const [item, reference] of TABLE_4) {
    const {
      area = NaN,
      plainArea = NaN,
      areaOverhead = NaN,
      costs,
    } = await flow.buildMultiplier(item, { libraries });
    const why = `Nangate 45 nm (${rounded(plainArea)} to ${rounded(area)} µm²); the paper's library is not public`;
    yield {
      item,
      measure: "extra area, %",
      reference,
      ours: rounded(100 * areaOverhead),
      verdict: "not comparable",
      why,
    };

    // The text gives 6% more power on average, and calls the delay negligible.
    for (const [measure, published] of [["power", 6], ["delay", 0]] as const) {
      const ours = rounded(100 * (costs!.testable![measure]! / costs!.plain![measure]! - 1));
      yield { item, measure: `extra ${measure}, %`, reference: published, ours, verdict: "not comparable", why: "another library" };
    }
  }
}

async function* testCounts(context: Context): AsyncIterable<Row> {
  const { scratch, seed } = context.settings;
  const plain = join(scratch, "plain.bench");
  for (const [item, , reference] of TABLE_4) {
    const { json: testable } = await context.atspeed(["gf", item]);
    yield compared({ item, measure: "vectors, testable", reference: 10, ours: Number(testable.vectors) });
    await context.atspeed(["gf", item, "--plain", "-o", plain]);
    const { json } = await context.atspeed(["atpg", plain, "--model", "transition", "--seed", String(seed)]);
    const measure = `ATPG pairs, plain (${String(json.detected)} of ${String(json.faults)} faults)`;
    yield countRow({
      item,
      measure,
      reference,
      ours: Number(json.pairs),
      why: "another netlist and generator",
    });
  }
}

async function* coverage(context: Context): AsyncIterable<Row> {
  const { full } = context.settings;
  const most = full ? 10 : 5;
  const large = (full ? CURVE_DEGREES : [32]).map((m) => new Field(lowWeightPolynomial(m)));
  const groups = [
    { item: `every polynomial up to m = ${most}`, fields: fieldsUpTo(most) },
    ...large.map((field) => ({ item: formatPolynomial(field.polynomial), fields: [field] })),
  ];
  for (const { item, fields } of groups) {
    for (const [model, key] of [
      ["transition", "transition"],
      ["stuck-at", "stuckAt"],
    ] as const) {
      let [faults, ours, reference, stopped] = [0n, 0n, 0n, false];
      for (const field of fields) {
        const multiplier = buildMultiplier(field);
        const tests = multiplierTests(multiplier);
        const theirs = await detectedByRefcheck(context, multiplier.circuit, tests.pairs, model);
        faults += tests.faults;
        ours += tests[key];
        reference += theirs ?? 0n;
        stopped ||= theirs === undefined;
      }
      const row = { item, measure: `${model} faults detected, of ${faults}`, ours };
      yield stopped
        ? { ...row, verdict: "not comparable", why: "refcheck ran out of time" }
        : compared({ ...row, reference });
    }
  }
}

function* scaling({ settings }: Context): Iterable<Row> {
  for (const m of settings.full ? CURVE_DEGREES : CURVE_DEGREES.slice(0, 2)) {
    const field = new Field(lowWeightPolynomial(m));
    const start = performance.now();
    const { and, xor, circuit } = buildMultiplier(field);
    const ours = rounded((1000 * (performance.now() - start)) / (and + xor));
    const why = `${and + xor} gates, depth ${circuit.depth}`;
    yield { item: `m = ${m}`, measure: "µs per gate", ours, verdict: "not comparable", why };
  }
}

export const suite: Suite = {
  title:
    "Rahaman, Mathew, Singh, Pradhan and Sikdar, Transition Faults Detection in Bit Parallel Multipliers over GF(2^m)",
  tables: [
    { title: "Worked examples, Tables 1 and 2", rows: examples },
    { title: "Table 3: gate counts", rows: gateCounts },
    { title: "Table 4 and Fig. 8: area, power and delay", rows: areas },
    { title: "Table 4: number of tests", rows: testCounts },
    { title: "Coverage of the ten vectors", reference: "refcheck", rows: coverage },
    { title: "After Yosys's synth, on sky130", reference: "Yosys", rows: synthesisedMultiplier },
    { title: "Time to build", rows: scaling },
  ],
};
