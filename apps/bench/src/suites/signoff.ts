// From a real netlist with scan to tests that can be signed.
import { join } from "node:path";
import type { Context } from "../context.js";
import { compared, type Row, type Suite } from "../suite.js";

const NANGATE = ["liberty/nangate45_typ.lib.gz"];

/** From the summaries that come with the netlist. */
const TETRAMAX = {
  "stuck-at": { faults: 289_890, coverage: 99.49, patterns: 2484 },
  transition: { faults: 271_238, coverage: 98.97, patterns: 4989 },
};
const MODELS = ["stuck-at", "transition"] as const;

interface Signed {
  readonly faults: number;
  /** In percent, rounded down. */
  readonly coverage: number;
  readonly patterns: number;
  readonly seconds: number;
}

async function libertyFlags({ data }: Context, libraries: readonly string[]): Promise<string[]> {
  return (await Promise.all(libraries.map((file) => data.path(file)))).flatMap((path) => ["--liberty", path]);
}

/** Writing STIL picks the capture launch, and replays the tests on the chip. */
async function signedTests(context: Context, design: readonly string[], model: string): Promise<Signed> {
  const { scratch, seed } = context.settings;
  const flags = ["--model", model, "--seed", String(seed), "-o", join(scratch, "tests.stil")];
  const { json, seconds } = await context.atspeed(["atpg", ...design, ...flags]);
  const { faults, coverage } = json.signoff as { faults: string; coverage: number };
  return {
    faults: Number(faults),
    coverage: Math.floor(1e4 * coverage) / 100,
    patterns: Number(json.pairs),
    seconds,
  };
}

async function* besideTetramax(context: Context): AsyncIterable<Row> {
  const design = [
    await context.data.path("chips/ri5cy/riscv_core_scan.v"),
    ...(await libertyFlags(context, NANGATE)),
  ];
  const { json } = await context.atspeed(["check", ...design]);
  yield compared({
    item: "ri5cy",
    measure: "chains found",
    reference: 7,
    ours: (json.chains as unknown[]).length,
  });

  for (const model of context.settings.full ? MODELS : []) {
    const [item, theirs, ours] = [
      `ri5cy, ${model}`,
      TETRAMAX[model],
      await signedTests(context, design, model),
    ];
    const why = "see docs/signoff.md";
    const verdict = (isBetter: boolean): Pick<Row, "verdict" | "why"> =>
      isBetter ? { verdict: "improved" } : { verdict: "differs", why };
    yield compared({ item, measure: "faults", reference: theirs.faults, ours: ours.faults, why });
    yield {
      item,
      measure: "sign-off coverage, %",
      reference: theirs.coverage,
      ours: ours.coverage,
      ...verdict(ours.coverage >= theirs.coverage),
    };
    yield {
      item,
      measure: "patterns",
      reference: theirs.patterns,
      ours: ours.patterns,
      ...verdict(ours.patterns <= theirs.patterns),
    };
  }
}

export const suite: Suite = {
  title: "Sign-off coverage on real chips",
  tables: [{ title: "A chip with scan, beside TetraMAX", reference: "TetraMAX", rows: besideTetramax }],
};
