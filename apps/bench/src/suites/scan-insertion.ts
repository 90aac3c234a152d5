// From designs with no scan to tests, by `atspeed flow` with no flag but the libraries. Other programs check the results.
import { join } from "node:path";
import type { Context } from "../context.js";
import { patternsPassed } from "../insertion/icarus.js";
import type { Inserted } from "../insertion/inserted.js";
import { openStaComplaints } from "../insertion/opensta.js";
import { yosysProvesEqual } from "../insertion/yosys-proof.js";
import { compared, type Row, type Suite } from "../suite.js";
import { rounded } from "../timing.js";

interface Design {
  readonly file: string;
  readonly libraries: readonly string[];
  readonly flags?: readonly string[];
  /** How many patterns Icarus runs. Default: all. */
  readonly sample?: number;
}

const SKY130 = ["liberty/sky130hd_tt.lib.gz"];
const NANGATE = ["liberty/nangate45_typ.lib.gz"];
const IHP = ["liberty/sg13g2_stdcell_typ_1p20V_25C.lib"];
const MEMORIES = ["chips/openroad/fakeram45_64x32.lib", "chips/openroad/fakeram45_1024x32.lib"];

/** The quick run takes the first. */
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
].map((name): Design => ({ file: `chips/tinytapeout/tt_um_${name}.v`, libraries: SKY130 }));

const LARGE: readonly Design[] = [
  { file: "chips/openroad/ibex_sky130hd_gated.v", libraries: SKY130, sample: 4 },
  { file: "chips/openroad/aes_nangate45_gated.v", libraries: NANGATE },
  { file: "chips/openroad/tinyRocket_nangate45.v", libraries: [...NANGATE, ...MEMORIES] },
  { file: "chips/caravel/housekeeping.v", libraries: SKY130, sample: 4 },
];

const PICORV32 = { file: "rtl/picorv32.v", flags: ["--top", "picorv32"] };

/** From its README, for its own mapping of the core to sky130. Its coverage leaves out what it proves untestable. */
const FAULTFLOW = { stuckAt: 99.97, patterns: 2441, transition: 94.73, seconds: 13_044 + 10.5 * 3600 };

const percent = (fraction: number): number => Math.floor(1e4 * fraction) / 100;
const nameOf = ({ file }: Design): string => file.replace(/^.*\/(tt_um_)?|\.v$/g, "");
const designsOf = ({ settings }: Context): readonly Design[] =>
  settings.full ? [...TINY_TAPEOUT, ...LARGE] : TINY_TAPEOUT.slice(0, 1);

/** The tables of one run share each design's results. */
const results = new Map<Design, Promise<Inserted>>();

function inserted(context: Context, design: Design): Promise<Inserted> {
  if (!results.has(design)) results.set(design, runFlow(context, design, `flow-${results.size}`));
  return results.get(design)!;
}

async function runFlow(
  context: Context,
  { file, flags = [], ...design }: Design,
  name: string,
): Promise<Inserted> {
  const { data, settings } = context;
  const [source, folder] = [await data.path(file), join(settings.scratch, name)];
  const libraries = await Promise.all(design.libraries.map((each) => data.path(each)));
  const given = [
    ...flags,
    ...libraries.flatMap((path) => ["--liberty", path]),
    "--seed",
    String(settings.seed),
  ];
  const { json, seconds } = await context.atspeed(["flow", source, ...given, "-o", folder]);
  return { folder, source, libraries, seconds, json: json as unknown as Inserted["json"] };
}

function* figures(item: string, { json, seconds }: Inserted): Generator<Row, void> {
  const row = (measure: string, ...values: number[]): Row => ({
    item,
    measure,
    ours: values.join("; "),
    verdict: "not comparable",
    why: "no reference",
  });
  const added = rounded(100 * (json.areaAfter / json.areaBefore - 1));
  yield row("flip-flops; area added, %; s in all", json.flipFlops, added, rounded(seconds));
  yield row("stuck-at: sign-off, %; patterns", percent(json.stuckAt.signoff.coverage), json.stuckAt.pairs);
  yield row(
    "transition: sign-off, %; patterns",
    percent(json.transition.signoff.coverage),
    json.transition.pairs,
  );
}

async function* netlists(context: Context): AsyncIterable<Row> {
  for (const design of designsOf(context)) yield* figures(nameOf(design), await inserted(context, design));
}

async function* otherPrograms(context: Context): AsyncIterable<Row> {
  for (const design of designsOf(context)) {
    const [item, result] = [nameOf(design), await inserted(context, design)];
    // A design that got no chain is unchanged.
    if (result.json.chains === 0) continue;

    const proof = (await yosysProvesEqual(result)) ? "proved" : "not proved";
    yield compared({ item, measure: "equal to its source, by Yosys", reference: "proved", ours: proof });
    const complaints = await openStaComplaints(result);
    yield compared({
      item,
      measure: "errors in OpenSTA",
      reference: 0,
      ours: complaints.length,
      why: complaints[0],
    });
    if (design.libraries !== SKY130) continue;

    const models = [
      await context.data.path("models/sky130_fd_sc_hd.v.gz"),
      await context.data.path("models/sky130_fd_sc_hd_power.v.gz"),
    ] as const;
    for (const [model, { pairs }] of [
      ["stuck-at", result.json.stuckAt],
      ["transition", result.json.transition],
    ] as const) {
      const [reference, ours] = [
        design.sample ?? pairs,
        await patternsPassed(result, model, models, design.sample),
      ];
      yield compared({ item, measure: `${model} patterns passed in Icarus`, reference, ours });
    }
  }
}

async function* launchGroupsAndPoints(context: Context): AsyncIterable<Row> {
  for (const design of context.settings.full ? TINY_TAPEOUT.slice(0, -1) : []) {
    for (const flags of [
      ["--launch-groups", "0"],
      ["--test-points", "16"],
    ])
      yield* figures(`${nameOf(design)} ${flags.join(" ")}`, await inserted(context, { ...design, flags }));
  }
}

async function* fromRtl(context: Context): AsyncIterable<Row> {
  if (!context.settings.full) return;
  const result = await inserted(context, { ...PICORV32, libraries: SKY130 });
  const { stuckAt, transition } = result.json;
  const beside = (measure: string, reference: number, ours: number): Row => ({
    item: "picorv32, sky130",
    measure,
    reference,
    ours,
    verdict: "not comparable",
    why: "another mapping and machine",
  });

  yield* figures("picorv32, sky130", result);
  yield beside("stuck-at test coverage, %", FAULTFLOW.stuckAt, percent(stuckAt.testCoverage));
  yield beside("stuck-at patterns", FAULTFLOW.patterns, stuckAt.pairs);
  yield beside("transition test coverage, %", FAULTFLOW.transition, percent(transition.testCoverage));
  yield beside("seconds for both", FAULTFLOW.seconds, rounded(result.seconds));
  for (const [name, libraries] of Object.entries({ Nangate45: NANGATE, IHP }))
    yield* figures(`picorv32, ${name}`, await inserted(context, { ...PICORV32, libraries }));
}

export const suite: Suite = {
  title: "From designs with no scan to tests",
  tables: [
    { title: "Netlists that get scan", rows: netlists },
    { title: "The results in Yosys, OpenSTA and Icarus", reference: "wanted", rows: otherPrograms },
    { title: "Without launch groups, and with test points", rows: launchGroupsAndPoints },
    { title: "picorv32 from its RTL", reference: "faultflow", rows: fromRtl },
  ],
};
