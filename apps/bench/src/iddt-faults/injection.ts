// Every fault that is called detected is put into the current simulation, at a large size and under its pair.
import type { Circuit, Pair } from "@atspeed/circuit";
import { lineFaultOf } from "@atspeed/fault-sim";
import {
  CurrentSimulator,
  type Defect,
  type DetectionRule,
  generateIddtPathTests,
  generateIddtTests,
  gradeIddtFaults,
  type IddtGenerationOptions,
  judgeWaveform,
  limitsFromSimulation,
} from "@atspeed/iddt-sim";
import type { Context } from "../context.js";
import { compared, type Row } from "../suite.js";

const CIRCUITS = "27 298 344 349 382 386 400 420.1 444 510 526 641 713 820 832 838.1 953 1196 1238 1423";
const OHMS = 1e9;
const NS = 1000;

/** A defect, and the index of the pair that is said to detect it. */
type Claim = readonly [defect: Defect, pair: number];

interface Claims {
  readonly pairs: readonly Pair[];
  readonly claims: readonly Claim[];
}

async function lineClaims(circuit: Circuit, options: IddtGenerationOptions): Promise<Claims> {
  const { patterns: pairs } = await generateIddtTests(circuit, options);
  const { list, firstPair } = await gradeIddtFaults(circuit, pairs, options);
  const claims = Array.from(list, (fault, at): Claim => {
    const { net, pin, endpoint, value } = lineFaultOf(circuit, fault);
    if (options.model === "open") return [{ kind: "open", net, pin, endpoint, size: OHMS }, firstPair[at]];
    return [{ kind: "delay", net, edge: value ? "fall" : "rise", size: NS }, firstPair[at]];
  });
  return { pairs, claims: claims.filter(([, pair]) => pair >= 0) };
}

/** A path's delay is put into its last wire. The wires before it are the last ones of shorter paths. */
async function pathClaims(circuit: Circuit, rule: DetectionRule): Promise<Claims> {
  const { delays } = new CurrentSimulator(circuit).timing;
  const { patterns: pairs, grade } = await generateIddtPathTests(circuit, { rule, delays, maxPairs: 256 });
  const claims = Array.from(grade.detectedPaths(), (path): Claim => {
    const { endpoint } = path;
    const pin = path.pins[path.pins.length - 1];
    const wire =
      endpoint === undefined
        ? { net: circuit.fanin[pin], pin }
        : { net: circuit.endpoints[endpoint], endpoint };
    return [{ kind: "delay", ...wire, size: NS }, grade.firstPair(path)];
  });
  return { pairs, claims };
}

function confirmed(circuit: Circuit, { pairs, claims }: Claims): number {
  const simulator = new CurrentSimulator(circuit);
  const limits = pairs.map((pair) => limitsFromSimulation(simulator.simulate(pair).waveform, simulator));
  return claims.filter(
    ([defect, pair]) =>
      judgeWaveform(simulator.simulate(pairs[pair], defect).waveform, limits[pair]).failed.length > 0,
  ).length;
}

export async function* injections(context: Context): AsyncIterable<Row> {
  const names = CIRCUITS.split(" ").slice(0, context.settings.full ? undefined : 2);
  const circuits = await Promise.all(names.map((name) => context.circuit(`s${name}`)));

  async function rowOf(item: string, claimsOf: (circuit: Circuit) => Promise<Claims>): Promise<Row> {
    let [reference, ours] = [0, 0];
    for (const circuit of circuits) {
      const claimed = await claimsOf(circuit);
      reference += claimed.claims.length;
      ours += confirmed(circuit, claimed);
    }
    return compared({
      item,
      measure: `faults of s27 to s${names.at(-1)} that fail a detector`,
      reference,
      ours,
    });
  }

  for (const rule of ["switching", "propagation"] as const) {
    for (const model of ["gate", "open"] as const) {
      for (const procedure of ["two-vector", "five-valued"] as const)
        yield await rowOf(`iddt-${model}, ${rule}, ${procedure}`, (circuit) =>
          lineClaims(circuit, { model, rule, procedure }),
        );
    }
    yield await rowOf(`iddt-path, ${rule}`, (circuit) => pathClaims(circuit, rule));
  }
}
