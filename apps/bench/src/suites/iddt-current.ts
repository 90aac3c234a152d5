import {
  CurrentSimulator,
  defaultTechnology,
  describeTrain,
  fitLine,
  gateDelays,
  smallestDefects,
  TimingSimulator,
} from "@atspeed/iddt-sim";
import { parseNetlist } from "@atspeed/netlist-io";
import { randomPairs } from "../random-pairs.js";
import type { Context } from "../context.js";
import { FITTED_OHMS, fitTechnology, modelChain } from "../iddt-current/calibration.js";
import { libraryRows } from "../iddt-current/library-power.js";
import { spiceChain, spiceNor } from "../iddt-current/spice-chain.js";
import { compared, type Row, type Suite } from "../suite.js";

/** G1 is an AND: the text calls it a NAND, but its waveforms are those of an AND. */
const FIGURE_26 = `INPUT(x1)\nINPUT(x2)\nINPUT(x3)\nINPUT(x4)\nOUTPUT(z1)\nOUTPUT(z2)
n1 = AND(x1, x2)\nn2 = NOT(n1)\nn3 = OR(n1, x3)\nn4 = AND(n2, n3)\nn5 = AND(n3, x4)\nz1 = BUFF(n4)\nz2 = BUFF(n5)`;
const FIGURE_28 = {
  FHHL: { n1: "F(1)", n2: "R(2)", n4: "R(4)", z1: "R(5)" },
  FHLL: { n1: "F(1)", n2: "R(2)", n3: "F(4)", n4: "R(4) F(6)", z1: "R(5) F(7)" },
};

function* trainRows(): Generator<Row> {
  const circuit = parseNetlist(FIGURE_26, { format: "bench" });
  const delays = gateDelays(circuit, (gate) => ({ n3: 3, n4: 2 })[circuit.netNames[gate]] ?? 1);
  for (const [letters, published] of Object.entries(FIGURE_28)) {
    const vector = (ones: string): Uint8Array =>
      Uint8Array.from(letters, (letter) => Number(ones.includes(letter)));
    const trains = new TimingSimulator(circuit, { delays }).simulate({ v1: vector("HF"), v2: vector("HR") });
    for (const [net, reference] of Object.entries(published)) {
      const ours = describeTrain(trains, circuit.netNames.indexOf(net));
      yield compared({ item: letters, measure: `transitions of ${net}`, reference, ours });
    }
  }
}

const UNITS = { charge: "pC", delay: "ns" } as const;
const QUANTITIES = ["charge", "delay"] as const;

function* linearityRows({ settings }: Context): Generator<Row> {
  const ohms = [0, 4e4, 8e4, 12e4, 16e4, 2e5];
  const samples = ohms.map((resistance) => spiceChain(settings.scratch, resistance, true));
  const [charges, delays] = QUANTITIES.map((quantity) => samples.map((sample) => sample[quantity]));
  for (const [item, xs, ys] of [
    ["Fig. 17: charge against resistance", ohms, charges],
    ["Fig. 18: delay against resistance", ohms, delays],
    ["Fig. 19: delay against charge", charges, delays],
  ] as const) {
    const { slope, rSquared } = fitLine(xs, ys);
    const row = {
      item,
      measure: "R² of a line, 0 to 200 kΩ",
      reference: "a rising line",
      ours: rSquared.toFixed(4),
    };
    yield slope > 0 && rSquared > 0.99
      ? { ...row, verdict: "reproduced" }
      : { ...row, verdict: "differs", why: "R² is below 0.99: the curve bends at small resistances" };
  }
}

function* errorRows({ settings }: Context): Generator<Row> {
  const fitted = fitTechnology(FITTED_OHMS.map((ohms) => spiceChain(settings.scratch, ohms, true)));
  const against = (item: string, measure: string, reference: number, ours: number, why: string): Row => {
    const error = ours / reference - 1;
    const row = {
      item,
      measure,
      reference: reference.toPrecision(4),
      ours: `${ours.toPrecision(4)} (${(100 * error).toFixed(1)}%)`,
    };
    return Math.abs(error) <= 0.1 ? { ...row, verdict: "reproduced" } : { ...row, verdict: "differs", why };
  };
  for (const rising of settings.full ? [true, false] : [true]) {
    const [spiceGood, ourGood] = [spiceChain(settings.scratch, 0, rising), modelChain(fitted, 0, rising)];
    for (const ohms of [1e3, 1e4, 5e4, 15e4, 5e5, 1e6, 1e7]) {
      const [spice, ours] = [spiceChain(settings.scratch, ohms, rising), modelChain(fitted, ohms, rising)];
      const item = `${ohms / 1e3} kΩ, ${rising ? "rising" : "falling"}`;
      for (const quantity of QUANTITIES) {
        const why = "the slope in ngspice drifts outside the fitted range";
        yield against(item, `${quantity}, ${UNITS[quantity]}`, spice[quantity], ours[quantity], why);
      }
      const why = "the charge per ohm in ngspice grows with the resistance";
      yield against(
        item,
        "added charge, pC",
        spice.charge - spiceGood.charge,
        ours.charge - ourGood.charge,
        why,
      );
    }
  }
  const unfitted = { ...fitted, delayPerTransitionTime: undefined };
  const [spice, ours] = [spiceChain(settings.scratch, 1e5, true), modelChain(unfitted, 1e5, true)];
  const why = "the slope follows from the voltages alone";
  yield against("100 kΩ, uncalibrated", "delay, ns", spice.delay, ours.delay, why);
}

/** Why a hidden input does not count as detected. */
function* hiddenRows({ settings: { scratch } }: Context): Generator<Row> {
  for (const otherRises of [false, true]) {
    const added = spiceNor(scratch, 1e6, otherRises) - spiceNor(scratch, 0, otherRises);
    yield {
      item: otherRises ? "the other input rises too" : "the other input stays low",
      measure: "pC that 1 MΩ adds",
      ours: added.toFixed(4),
      verdict: "not comparable",
      why: "the patent's fault simulation counts both as detected",
    };
  }
}

const OURS_ALONE = { verdict: "not comparable", why: "the patent has no such figure" } as const;

async function* sizeRows(context: Context): AsyncGenerator<Row> {
  for (const item of context.settings.full ? ["c17", "c432", "c880", "s1196"] : ["c17", "s298"]) {
    const circuit = await context.circuit(item);
    const pairs = randomPairs(circuit, 64, context.settings.seed);
    const found = await smallestDefects(circuit, pairs, {
      resolution: { charge: 0.01, time: defaultTechnology.gateDelay },
    });
    for (const [kind, unit] of [
      ["open", "Ω"],
      ["delay", "ns"],
    ]) {
      const ofKind = found.filter(({ site }) => site.kind === kind);
      const sizes = ofKind.flatMap(({ revealed }) => revealed?.size ?? []).sort((a, b) => a - b);
      const ours = `${Number(sizes[sizes.length >> 1].toPrecision(3))} at ${sizes.length} of ${ofKind.length} sites`;
      yield { item, measure: `median smallest ${kind}, ${unit}`, ours, ...OURS_ALONE };
    }
  }
}

async function* speedRows(context: Context): AsyncGenerator<Row> {
  for (const item of context.settings.full ? ["c880", "c6288", "c7552", "s38417"] : ["c880"]) {
    const circuit = await context.circuit(item);
    const pairs = randomPairs(circuit, 500, context.settings.seed);
    const simulator = new CurrentSimulator(circuit);
    const began = performance.now();
    for (const pair of pairs) simulator.simulate(pair);
    const ours = Math.round((1000 * pairs.length) / (performance.now() - began));
    yield { item, measure: "waveforms per second, one thread", ours, ...OURS_ALONE };
  }
}

export const suite: Suite = {
  title:
    "Ishida and Yamaguchi, Generating Test Patterns Used in Testing Semiconductor Integrated Circuit: currents",
  tables: [
    { title: "Fig. 28: trains of transitions", rows: trainRows },
    { title: "Figs. 17 to 19: an open in four inverters, by ngspice", rows: linearityRows },
    {
      title: "The calibrated model at resistances that it was not fitted to, within 10%",
      reference: "ngspice",
      rows: errorRows,
    },
    { title: "An open at a rising input of a NOR gate, by ngspice", rows: hiddenRows },
    { title: "Library cells against their power tables, within 5%", reference: "tables", rows: libraryRows },
    { title: "What 64 random pairs reveal at 0.01 pC and 0.05 ns", rows: sizeRows },
    { title: "Waveform simulation", rows: speedRows },
  ],
};
