// From real netlists to tests that can be signed: a chip that came with scan, and chips that get it here.
import { join } from "node:path";
import type { Context } from "../context.js";
import { compared, type Row, type Suite } from "../suite.js";

const SKY130 = ["liberty/sky130hd_tt.lib.gz"];
const NANGATE = ["liberty/nangate45_typ.lib.gz"];
const MEMORIES = ["chips/openroad/fakeram45_64x32.lib", "chips/openroad/fakeram45_1024x32.lib"];

/** The quick run takes the first two. */
const TINY_TAPEOUT = [
  "factory_test",
  "topTDC",
  "8bit_cpu",
  "MichaelBell_latch_mem",
  "MichaelBell_tinyQV",
  "PWM_Sine_UART",
  "couchand_cora16",
  "dlmiles_muldiv8_sky130faha",
  "dlmiles_poc_fskmodem_hdlctrx",
  "frq_divider",
  "ledcontroller_Gatsch",
  "tommythorn_ncl_lfsr",
];

const LARGE: readonly Unscanned[] = [
  { netlist: "chips/openroad/ibex_sky130hd_gated.v", libraries: SKY130 },
  { netlist: "chips/openroad/aes_nangate45_gated.v", libraries: NANGATE },
  { netlist: "chips/openroad/tinyRocket_nangate45.v", libraries: [...NANGATE, ...MEMORIES] },
  { netlist: "chips/caravel/housekeeping.v", libraries: SKY130 },
];

/** From the summaries that come with the netlist. */
const TETRAMAX = {
  "stuck-at": { faults: 289_890, coverage: 99.49, patterns: 2484 },
  transition: { faults: 271_238, coverage: 98.97, patterns: 4989 },
};
const MODELS = ["stuck-at", "transition"] as const;

interface Unscanned {
  readonly netlist: string;
  readonly libraries: readonly string[];
}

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

async function* inserted(context: Context): AsyncIterable<Row> {
  const { full, scratch } = context.settings;
  const small = TINY_TAPEOUT.map((name) => ({
    netlist: `chips/tinytapeout/tt_um_${name}.v`,
    libraries: SKY130,
  }));

  for (const { netlist, libraries } of full ? [...small, ...LARGE] : small.slice(0, 2)) {
    const [cells, scanned] = [await libertyFlags(context, libraries), join(scratch, "scanned.v")];
    const { json, seconds } = await context.atspeed([
      "scan",
      await context.data.path(netlist),
      ...cells,
      "-o",
      scanned,
    ]);
    const item = netlist.replace(/^.*\/(tt_um_)?|\.v$/g, "");
    const row = (measure: string, ours: string): Row => ({
      item,
      measure,
      ours,
      verdict: "not comparable",
      why: "no reference",
    });

    const added = 100 * (Number(json.areaAfter) / Number(json.areaBefore) - 1);
    yield row(
      "flip-flops scanned; area added, %; s",
      `${Number(json.scanned)} of ${Number(json.flipFlops)}; ${added.toFixed(1)}; ${seconds.toFixed(1)}`,
    );
    for (const model of MODELS) {
      const tests = await signedTests(context, [scanned, ...cells], model);
      yield row(
        `${model}: sign-off, %; patterns; s`,
        `${tests.coverage.toFixed(2)}; ${tests.patterns}; ${tests.seconds.toFixed(1)}`,
      );
    }
  }
}

export const suite: Suite = {
  title: "Sign-off coverage on real chips",
  tables: [
    { title: "A chip with scan, beside TetraMAX", reference: "TetraMAX", rows: besideTetramax },
    { title: "Chips that get scan inserted", rows: inserted },
  ],
};
