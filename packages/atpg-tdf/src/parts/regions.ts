import type { Setting } from "../setting.js";
import { coneRanks } from "./cone-order.js";
import { reachOf, sourcesAmong } from "./reach.js";

const NETS_PER_REGION = 25_000;
/** Regions need some of one another's logic. If together they need the circuit more often than this, they merge. */
const MOST_OVERLAP = 3;
/** Nor does a split pay if the average region needs more of it than this: they would only stand in each other's way. */
const MOST_SHARE = 0.65;

/** Faults that lie together, and the sources that their tests may need. */
export interface Region {
  /** Indices into the list of faults, in ascending order. */
  readonly members: Int32Array;
  readonly sources: Int32Array;
}

/** A search costs as much as all that the pair must do so far, so a large circuit gets its tests a region at a time. */
export function splitIntoRegions(
  setting: Setting,
  faults: Int32Array,
  netsPerRegion = NETS_PER_REGION,
): Region[] {
  const { circuit } = setting;
  const ranks = coneRanks(circuit, faults, true);
  for (let count = Math.max(1, Math.round(circuit.netCount / netsPerRegion)); ; count >>= 1) {
    const lists = Array.from({ length: count }, (): number[] => []);
    ranks.forEach((rank, at) => lists[Math.floor((rank * count) / (circuit.netCount + 1))].push(at));
    let overlap = 0;
    const regions = lists.flatMap((list) => {
      if (list.length === 0) return [];
      const members = Int32Array.from(list);
      const { nets } = reachOf(
        setting,
        members.map((at) => faults[at]),
      );
      overlap += nets.length / circuit.netCount;
      return [{ members, sources: sourcesAmong(circuit, nets) }];
    });
    if (count === 1 || overlap <= Math.min(MOST_OVERLAP, MOST_SHARE * count)) return regions;
  }
}
