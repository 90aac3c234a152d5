import { checkedCount, type Delays, type Logic, type PathFault, type Random } from "@atspeed/circuit";
import { Zdd } from "@atspeed/dd";
import { buildAll, buildList } from "./build.js";
import { Diagram } from "./diagram.js";
import { buildFiltered, type PathFilter } from "./filter.js";
import { countByLength, type LengthCount } from "./length-counts.js";
import { meanLength } from "./mean-length.js";
import { Ranking } from "./ranking.js";
import { readDiagram, writeDiagram } from "./serial.js";
import { shuffledRanks } from "./shuffle.js";
import { PathVariables } from "./variables.js";

/**
 * An immutable set of path delay faults of one circuit, stored as a ZDD over `PathVariables`.
 *
 * Each set owns its nodes, and an operation takes time for the whole of its operands. To gather many
 * small sets, give them to one `union`, or work in a `Zdd` and call `fromZdd` at the end.
 */
export class PathSet implements Iterable<PathFault> {
  private readonly diagram: Diagram;
  private readonly variables: PathVariables;
  private readonly ranking: Ranking;
  private total: bigint | undefined;

  private constructor(
    readonly circuit: Logic,
    /** The diagram as `Zdd.export` writes it: plain data, and the same for equal sets. */
    readonly data: Int32Array,
  ) {
    this.diagram = new Diagram(data);
    this.variables = new PathVariables(circuit);
    this.ranking = new Ranking(this.diagram);
  }

  /** Every fault. With `observed`, only those at endpoints marked 1. */
  static all(circuit: Logic, observed?: Uint8Array): PathSet {
    return PathSet.build(circuit, (zdd) => buildAll(zdd, circuit, observed));
  }

  static of(circuit: Logic, faults: Iterable<PathFault> = []): PathSet {
    return PathSet.build(circuit, (zdd) => buildList(zdd, circuit, faults));
  }

  /** Copies a family, every set of which must be a whole fault in `PathVariables`. */
  static fromZdd(circuit: Logic, zdd: Zdd, root: number): PathSet {
    return new PathSet(circuit, zdd.export(root));
  }

  /** Takes over the `data` of a set, or the export of such a family, from another thread. */
  static fromData(circuit: Logic, data: Int32Array): PathSet {
    return new PathSet(circuit, data);
  }

  /** Throws an `InputError` if the bytes are damaged or were written for another circuit. */
  static deserialize(circuit: Logic, bytes: Uint8Array): PathSet {
    return PathSet.build(circuit, (zdd) => readDiagram(zdd, circuit, bytes));
  }

  private static build(circuit: Logic, make: (zdd: Zdd) => number): PathSet {
    const zdd = new Zdd();
    return PathSet.fromZdd(circuit, zdd, make(zdd));
  }

  serialize(): Uint8Array {
    return writeDiagram(this.circuit, this.data);
  }

  count(): bigint {
    return (this.total ??= this.diagram.count());
  }

  has(fault: PathFault): boolean {
    return this.ranking.trace(this.variables.encode(fault)) !== undefined;
  }

  equals({ data }: PathSet): boolean {
    return data.length === this.data.length && data.every((word, index) => word === this.data[index]);
  }

  union(others: PathSet | readonly PathSet[]): PathSet {
    return this.combine("union", [others].flat());
  }

  intersection(other: PathSet): PathSet {
    return this.combine("intersection", [other]);
  }

  difference(other: PathSet): PathSet {
    return this.combine("difference", [other]);
  }

  filter(filter: PathFilter): PathSet {
    return PathSet.build(this.circuit, (zdd) => buildFiltered(zdd, this.circuit, this.diagram, filter));
  }

  /** A fault's place in the set, from 0: by endpoint, then by pins from the last back, then falling first. */
  rank(fault: PathFault): bigint | undefined {
    return this.ranking.rank(this.variables.encode(fault));
  }

  unrank(rank: bigint): PathFault {
    if (rank < 0n || rank >= this.count())
      throw new RangeError(`no fault of ${this.count()} has rank ${rank}`);
    return this.variables.decode(this.ranking.unrank(rank));
  }

  /** The faults by rank. */
  *[Symbol.iterator](): Generator<PathFault, void> {
    for (const set of this.ranking.sets()) yield this.variables.decode(set);
  }

  /** The faults in uniformly random order, lazily. */
  *shuffled(random: Random): Generator<PathFault, void> {
    for (const rank of shuffledRanks(this.count(), random)) yield this.unrank(rank);
  }

  /** A uniform sample without repeats: the whole set if it has no more than `size` faults. */
  sample(size: number, random: Random): PathFault[] {
    checkedCount("the size of a sample", size, 0);
    const faults: PathFault[] = [];
    for (const fault of this.shuffled(random)) {
      if (faults.length >= size) break;
      faults.push(fault);
    }
    return faults;
  }

  /**
   * How many faults have each length, shortest first. Every delay is first rounded to a multiple of
   * `step`; time and memory grow with the number of steps in the longest path.
   */
  countByLength(delays: Delays, step = 1): LengthCount[] {
    return countByLength(this.circuit, this.diagram, delays, step);
  }

  /** The mean length of the faults, or 0 if there are none. */
  meanLength(delays: Delays): number {
    return meanLength(this.circuit, this.diagram, delays);
  }

  private combine(operation: "union" | "intersection" | "difference", others: readonly PathSet[]): PathSet {
    const { netCount, fanin, endpoints } = this.circuit;
    return PathSet.build(this.circuit, (zdd) =>
      others.reduce((root, { circuit, data }) => {
        const alike = circuit.fanin.length === fanin.length && circuit.endpoints.length === endpoints.length;
        if (!alike || circuit.netCount !== netCount)
          throw new RangeError("the sets belong to different circuits");
        return zdd[operation](root, zdd.import(data));
      }, zdd.import(this.data)),
    );
  }
}
