import { controllingValue, inversion, pinCount, sinkCount } from "@atspeed/circuit";
import type { Setting } from "./setting.js";

/** A fault list, reduced to one fault of each group that the same tests detect. */
export interface Collapsed {
  readonly representatives: Int32Array;
  /** Per fault of the list, the index of its representative. */
  readonly classOf: Int32Array;
}

/**
 * A fault moves forwards over a net with one sink, and through a buffer or an inverter. A stuck-at fault also
 * moves through a gate that it controls; a transition fault cannot, since v1 must set its own line.
 */
export function collapse({ circuit, model }: Setting, faults: Int32Array): Collapsed {
  const { netCount, kind, faninStart, fanin, fanoutStart, fanout, endpoints, endpointsOn } = circuit;
  const furthest = new Int32Array(2 * (netCount + fanin.length + endpoints.length)).map((_, fault) => fault);
  for (let net = netCount - 1; net >= 0; net--) {
    const hasOneInput = pinCount(circuit, net) === 1;
    for (let value = 0; value < 2; value++) {
      if (sinkCount(circuit, net) === 1 && endpointsOn[net] === 0) {
        furthest[2 * net + value] = furthest[2 * (netCount + fanout[fanoutStart[net]]) + value];
      }
    }
    for (let value = 0; value < 2; value++) {
      if (!hasOneInput && (model === "transition" || controllingValue(kind[net]) !== value)) continue;
      for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
        furthest[2 * (netCount + pin) + value] = furthest[2 * net + (value ^ inversion(kind[net]))];
      }
    }
  }
  const indexOf = new Int32Array(furthest.length).fill(-1);
  const representatives: number[] = [];
  const classOf = faults.map((fault) => {
    if (indexOf[furthest[fault]] < 0) indexOf[furthest[fault]] = representatives.push(furthest[fault]) - 1;
    return indexOf[furthest[fault]];
  });
  return { representatives: Int32Array.from(representatives), classOf };
}
