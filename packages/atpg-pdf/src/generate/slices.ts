import { Zdd } from "@atspeed/dd";
import { PathSet } from "@atspeed/pathsets";

/**
 * Cuts a set into `count` slices, each with its share of every endpoint's faults. Faults of one endpoint
 * mostly exclude each other and those of different ones mostly do not, so slices of this shape can be packed
 * apart with little loss. The set must have fewer than 2^53 faults.
 */
export function slicesOf(set: PathSet, count: number): (index: number) => PathSet {
  if (count === 1) return () => set;
  const zdd = new Zdd();
  const root = zdd.import(set.data);
  const sizes = new Float64Array(zdd.size).fill(1, 1, 2);
  for (let node = 2; node < sizes.length; node++) sizes[node] = sizes[zdd.low(node)] + sizes[zdd.high(node)];
  const endpoints: number[] = [];
  for (let node = root; node !== Zdd.EMPTY; node = zdd.low(node)) endpoints.push(node);
  endpoints.reverse();

  const firstOf = (family: number, wanted: number): number => {
    const taken: number[] = [];
    let node = family;
    while (wanted > 0 && wanted < sizes[node]) {
      const low = zdd.low(node);
      if (wanted > sizes[low]) {
        wanted -= sizes[low];
        taken.push(node);
        node = zdd.high(node);
      } else node = low;
    }
    return taken.reduceRight(
      (high, at) => zdd.node(zdd.variable(at), zdd.low(at), high),
      wanted > 0 ? node : Zdd.EMPTY,
    );
  };

  return (index) => {
    const slice = endpoints.reduce((others, node, at) => {
      const faults = zdd.high(node);
      // The offset spreads endpoints with fewer faults than there are slices over all of them.
      const before = (part: number): number =>
        firstOf(faults, Math.floor((sizes[faults] * part + (at % count)) / count));
      return zdd.node(zdd.variable(node), others, zdd.difference(before(index + 1), before(index)));
    }, Zdd.EMPTY);
    return PathSet.fromZdd(set.circuit, zdd, slice);
  };
}
