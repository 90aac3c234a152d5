import { type Circuit, seededRandom } from "@atspeed/circuit";
import { checkedLineFaults, lineFaults } from "@atspeed/fault-sim";
import { type Collapsed, collapse } from "./collapse.js";
import { coneRanks } from "./cone-order.js";
import { type SearchOptions, type Setting, settingOf } from "./setting.js";

/** The faults of a run. The representatives stand in the order in which they are tried. */
interface Targets extends Collapsed {
  readonly setting: Setting;
  readonly list: Int32Array;
}

export function targetsOf(circuit: Circuit, options: SearchOptions): Targets {
  const list = options.faults
    ? checkedLineFaults(circuit, options.faults)
    : lineFaults(circuit, options.sites);
  const setting = settingOf(circuit, options);
  const { representatives, classOf } = collapse(setting, list);

  const places = shuffledByRegion(coneRanks(circuit, representatives), circuit.netCount + 1, setting.seed);
  const inOrder = new Int32Array(representatives.length);
  representatives.forEach((fault, at) => (inOrder[places[at]] = fault));
  return { setting, list, representatives: inOrder, classOf: classOf.map((at) => places[at]) };
}

/**
 * A place for each fault. Those of one fanout-free region stay together, since they share their way out. The regions
 * stand in random order, so that the head of the list gives every part of the circuit something to do.
 */
function shuffledByRegion(regionOf: Int32Array, regionCount: number, seed: number): Int32Array {
  const random = seededRandom(seed, -1);
  const regions = new Int32Array(regionCount);
  for (let region = 0; region < regionCount; region++) {
    const at = random.below(region + 1);
    regions[region] = regions[at];
    regions[at] = region;
  }

  const nextPlace = new Int32Array(regionCount);
  for (const region of regionOf) nextPlace[region]++;
  let first = 0;
  for (const region of regions) {
    const size = nextPlace[region];
    nextPlace[region] = first;
    first += size;
  }
  return regionOf.map((region) => nextPlace[region]++);
}
