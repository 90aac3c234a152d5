import { copyPair, FREE, type Logic, logicOf, type Pair, X } from "@atspeed/circuit";
import { lineFaultId, lineFaultOf } from "@atspeed/fault-sim";
import { blankPair, type Setting } from "../setting.js";
import { reachOf, sourcesAmong, Use } from "./reach.js";

/**
 * The part of a circuit that some faults depend on, as a circuit of its own. A pair detects one of them here if
 * and only if it does in the whole, so work on them costs no more in a large design than in a small one.
 */
export class Excerpt {
  readonly setting: Setting;
  /** The same faults, in the excerpt's numbers. */
  readonly faults: Int32Array;
  /** Per source of the excerpt, that of the whole. */
  readonly sources: Int32Array;

  constructor(
    private readonly whole: Setting,
    faults: Int32Array,
  ) {
    const { circuit, rules, model, effort, seed } = whole;
    const { nets, use } = reachOf(whole, faults);
    const idOf = new Int32Array(circuit.netCount);
    nets.forEach((net, id) => (idOf[net] = id));
    const sites = Array.from(faults, (fault) => lineFaultOf(circuit, fault));

    const endpointOf = new Int32Array(circuit.endpoints.length).fill(-1);
    for (const { endpoint } of sites) if (endpoint !== undefined) endpointOf[endpoint] = 0;
    const endpoints: number[] = [];
    circuit.endpoints.forEach((net, at) => {
      if (endpointOf[at] === 0 || use[net] === Use.Affected) endpointOf[at] = endpoints.push(at) - 1;
    });

    this.sources = sourcesAmong(circuit, nets);
    const endpointNets = Int32Array.from(endpoints, (at) => idOf[circuit.endpoints[at]]);
    const part = renumbered(circuit, { nets, idOf, use, sourceCount: this.sources.length }, endpointNets);
    const origin = this.sources.map((source) => {
      const from = rules.origin[source];
      return from === FREE || use[source] < Use.UnderV2 ? FREE : 2 * idOf[from >> 1] + (from & 1);
    });
    const fixed = Int8Array.from(this.sources, (source) => rules.fixed[source]);
    const observed = Uint8Array.from(endpoints, (at) => rules.observed[at]);
    this.setting = { circuit: part, rules: { origin, fixed, observed }, model, effort, seed };
    this.faults = Int32Array.from(sites, ({ net, pin, endpoint, value }) => {
      if (endpoint !== undefined) return lineFaultId(part, { net, endpoint: endpointOf[endpoint], value });
      if (pin === undefined) return lineFaultId(part, { net: idOf[net], value });
      const gate = circuit.pinGate[pin];
      return lineFaultId(part, {
        net,
        pin: part.faninStart[idOf[gate]] + pin - circuit.faninStart[gate],
        value,
      });
    });
  }

  /** The excerpt's share of a cube of the whole. */
  narrow({ v1, v2 }: Pair): Pair {
    const share = (vector: Uint8Array): Uint8Array =>
      Uint8Array.from(this.sources, (source) => vector[source]);
    return { v1: share(v1), v2: share(v2) };
  }

  /** A cube of the whole, with these values added. Those that the rules dictate are left to `complete`. */
  widen({ v1, v2 }: Pair, base?: Pair): Pair {
    const { circuit, rules } = this.whole;
    const cube = base ? copyPair(base) : blankPair(circuit);
    this.sources.forEach((source, at) => {
      cube.v1[source] = v1[at];
      cube.v2[source] = rules.origin[source] === FREE ? v2[at] : X;
    });
    return cube;
  }
}

interface Selection {
  readonly nets: Int32Array;
  readonly idOf: Int32Array;
  readonly use: Uint8Array;
  readonly sourceCount: number;
}

/** The nets keep their order and their levels. All sources count as inputs, and all endpoints as outputs. */
function renumbered(whole: Logic, { nets, idOf, use, sourceCount }: Selection, endpoints: Int32Array): Logic {
  const netCount = nets.length;
  const kind = new Uint8Array(netCount);
  const faninStart = new Int32Array(netCount + 1);
  let firstGate = 0;
  for (let id = 0; id < netCount; id++) {
    kind[id] = whole.kind[nets[id]];
    faninStart[id + 1] = faninStart[id] + whole.faninStart[nets[id] + 1] - whole.faninStart[nets[id]];
    if (nets[id] < whole.firstGate) firstGate++;
  }
  const [fanin, pinGate, fanout] = [0, 1, 2].map(() => new Int32Array(faninStart[netCount]));
  const fanoutStart = new Int32Array(netCount + 1);
  for (let id = 0, sinks = 0; id < netCount; id++) {
    for (let at = whole.fanoutStart[nets[id]]; at < whole.fanoutStart[nets[id] + 1]; at++) {
      const gate = whole.pinGate[whole.fanout[at]];
      if (use[gate] === Use.None) continue;
      const pin = faninStart[idOf[gate]] + whole.fanout[at] - whole.faninStart[gate];
      fanin[pin] = id;
      pinGate[pin] = idOf[gate];
      fanout[sinks++] = pin;
    }
    fanoutStart[id + 1] = sinks;
  }
  const endpointsOn = new Int32Array(netCount);
  for (const net of endpoints) endpointsOn[net]++;
  const level = nets.map((net) => whole.level[net]);
  return logicOf({
    ...{ netCount, inputCount: sourceCount, flipFlopCount: 0, sourceCount, firstGate },
    ...{ outputCount: endpoints.length, depth: level.at(-1) ?? 0, endpoints, endpointsOn },
    ...{ kind, level, faninStart, fanin, pinGate, fanoutStart, fanout },
  });
}
