import { type Logic, sinkCount } from "@atspeed/circuit";
import type { Zdd } from "@atspeed/dd";
import type { PathLanes } from "@atspeed/logic-sim";
import { PathVariables } from "@atspeed/pathsets";
import { LaneMemo } from "./lane-memo.js";

/** With fewer paths than this to a net, tracing them again is cheaper than looking them up. */
const PATHS_WORTH_A_MEMO = 64;
const UNFINISHED = -1;

/**
 * Builds the ZDD of the faults that a batch of pairs detects, from each endpoint back.
 *
 * The walk carries the lanes that sensitise the path so far, as a sparse list of words. What lies behind a
 * net depends only on those lanes, so it is built once per net and set of lanes. However many paths share
 * it, they are never listed: one pair costs at most one visit per pin.
 */
export class Tracer {
  private readonly variables: PathVariables;
  private readonly memo = new LaneMemo();
  /** Per net, the one before any buffers and inverters that drive it. */
  private readonly driver: Int32Array;
  private readonly isWorthAMemo: Uint8Array;
  /** The lists of all levels, end to end: pairs of a word's index and its bits. */
  private lists = new Int32Array(0);
  // Per level:
  private readonly pin: Int32Array;
  private readonly family: Int32Array;
  private readonly entry: Int32Array;
  private readonly listStart: Int32Array;

  constructor(
    private readonly circuit: Logic,
    private readonly lanes: PathLanes,
    private readonly zdd: Zdd,
  ) {
    const { netCount, sourceCount, faninStart, fanin, depth } = circuit;
    this.variables = new PathVariables(circuit);
    this.driver = new Int32Array(netCount);
    this.isWorthAMemo = new Uint8Array(netCount);
    const paths = new Float32Array(netCount).fill(1, 0, sourceCount);
    for (let net = 0; net < netCount; net++) {
      for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) paths[net] += paths[fanin[pin]];
      this.driver[net] =
        faninStart[net + 1] - faninStart[net] === 1 ? this.driver[fanin[faninStart[net]]] : net;
      if (sinkCount(circuit, net) > 1 && paths[net] >= PATHS_WORTH_A_MEMO)
        this.isWorthAMemo[this.driver[net]] = 1;
    }
    this.pin = new Int32Array(depth + 2);
    this.family = new Int32Array(depth + 2);
    this.entry = new Int32Array(depth + 2);
    this.listStart = new Int32Array(depth + 3);
  }

  /** The faults at the observed endpoints that the loaded lanes detect, from word `from` up to `to`. */
  trace(from: number, to: number, observed: Uint8Array): number {
    this.memo.clear();
    this.makeRoom(0);
    for (let word = from; word < to; word++) this.lists.set([word, -1], 2 * (word - from));
    return this.circuit.endpoints.reduce((others, net, endpoint) => {
      if (!observed[endpoint]) return others;
      return this.zdd.node(
        this.variables.endpoint(endpoint),
        others,
        this.behind(this.driver[net], 2 * (to - from)),
      );
    }, 0);
  }

  private behind(root: number, rootListEnd: number): number {
    const { pin, family, entry, listStart, driver, zdd } = this;
    const { faninStart, fanin, pinGate } = this.circuit;
    const { firstPin } = this.variables;
    listStart[1] = rootListEnd;
    let level = 0;
    for (let result = this.enter(0, root); ;) {
      if (result !== UNFINISHED) {
        if (--level < 0) return result;
        family[level] = zdd.node(firstPin + pin[level], family[level], result);
        if (++pin[level] === faninStart[pinGate[pin[level] - 1] + 1]) {
          result = family[level];
          if (entry[level] !== 0) this.memo.setValue(entry[level], result);
          continue;
        }
      }
      const isLive = this.narrow(level, this.lanes.rowOf[pin[level]]);
      level++;
      result = isLive ? this.enter(level, driver[fanin[pin[level - 1]]]) : 0;
    }
  }

  /** The family behind a net if it is known at once. Otherwise sets the level up to work it out. */
  private enter(level: number, net: number): number {
    const { circuit, zdd, listStart } = this;
    if (net < circuit.sourceCount) {
      const falling = zdd.node(this.variables.source(net, false), 0, this.meets(level, 2 * net));
      return zdd.node(this.variables.source(net, true), falling, this.meets(level, 2 * net + 1));
    }
    if (net < circuit.firstGate) return 0;
    const entry =
      this.isWorthAMemo[net] && this.memo.entryFor(net, this.lists, listStart[level], listStart[level + 1]);
    if (entry !== 0 && this.memo.valueAt(entry) !== UNFINISHED) return this.memo.valueAt(entry);
    this.entry[level] = entry;
    this.pin[level] = circuit.faninStart[net];
    this.family[level] = 0;
    return UNFINISHED;
  }

  /** 1 if a lane of this level's list is set in the row, else 0. The first word mostly settles it. */
  private meets(level: number, row: number): number {
    const { lists } = this;
    const { rows, stride } = this.lanes;
    for (let at = this.listStart[level], end = this.listStart[level + 1]; at < end; at += 2) {
      if (lists[at + 1] & rows[row * stride + lists[at]]) return 1;
    }
    return 0;
  }

  /** Makes the next level's list from this level's and a row, and says whether any lane is left. */
  private narrow(level: number, row: number): boolean {
    const { rows, stride } = this.lanes;
    const start = this.listStart[level + 1];
    if (start + 2 * stride > this.lists.length) this.makeRoom(start);
    const { lists } = this;
    const offset = row * stride;
    let end = start;
    for (let at = this.listStart[level]; at < start; at += 2) {
      const bits = lists[at + 1] & rows[offset + lists[at]];
      lists[end] = lists[at];
      lists[end + 1] = bits;
      // Without a branch, which would be mispredicted: 2 if any bit is set.
      end += ((bits | -bits) >>> 31) << 1;
    }
    this.listStart[level + 2] = end;
    return end > start;
  }

  private makeRoom(used: number): void {
    const lists = new Int32Array(2 * used + 16 * this.lanes.stride);
    lists.set(this.lists.subarray(0, used));
    this.lists = lists;
  }
}
