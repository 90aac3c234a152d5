import { IntList } from "@atspeed/circuit";

const FINISHED = 0x7fffffff;

/** Which nets each net reads. */
export class NetReads {
  /** Those of net `n` stand in `#items` from `#start[n]` up to `#end[n]`. */
  readonly #start: Int32Array;
  readonly #end: Int32Array;
  readonly #items: Int32Array;

  /** `list` adds the nets that one net reads. */
  constructor(netCount: number, list: (net: number, reads: IntList) => void) {
    const reads = new IntList(3 * netCount);
    this.#start = new Int32Array(netCount);
    this.#end = new Int32Array(netCount);
    for (let net = 0; net < netCount; net++) {
      this.#start[net] = reads.length;
      list(net, reads);
      this.#end[net] = reads.length;
    }
    this.#items = reads.items;
  }

  /** From now on, the net reads only those that pass. */
  keep(net: number, passes: (read: number) => boolean): void {
    const kept = this.#items.subarray(this.#start[net], this.#end[net]).filter(passes);
    this.#items.set(kept, this.#start[net]);
    this.#end[net] = this.#start[net] + kept.length;
  }

  /** Marks these nets, and all that they depend on. It uses the list up. */
  mark(marks: Uint8Array, pending: number[]): void {
    for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
      if (net < 0 || marks[net]) continue;
      marks[net] = 1;
      for (let at = this.#start[net]; at < this.#end[net]; at++) pending.push(this.#items[at]);
    }
  }

  /** Peels off the nets that nothing reads, again and again. Only a loop makes any stay. */
  #hasLoop(): boolean {
    const [items, start, end] = [this.#items, this.#start, this.#end];
    const readers = new Int32Array(end.length);
    for (let net = 0; net < end.length; net++)
      for (let at = start[net]; at < end[net]; at++) readers[items[at]]++;

    const peeled = new Int32Array(end.length);
    let count = 0;
    for (let net = 0; net < end.length; net++) if (readers[net] === 0) peeled[count++] = net;
    for (let next = 0; next < count; next++) {
      for (let at = start[peeled[next]]; at < end[peeled[next]]; at++)
        if (--readers[items[at]] === 0) peeled[count++] = items[at];
    }
    return count < end.length;
  }

  /** The nets that depend on themselves: Tarjan's strongly connected components, on a stack of its own. */
  netsOnLoops(): number[] {
    if (!this.#hasLoop()) return [];

    const [items, end, next] = [this.#items, this.#end, this.#start.slice()];
    // Per net, when it was reached, from 1 on, and the earliest unfinished net that it leads to.
    const [reached, lowest] = [new Int32Array(end.length), new Int32Array(end.length)];
    const [path, unfinished] = [new IntList(), new IntList()];
    const readsItself = new Set<number>();
    const looped: number[] = [];
    let clock = 0;

    const enter = (net: number): void => {
      reached[net] = lowest[net] = ++clock;
      path.push(net);
      unfinished.push(net);
    };
    const finishComponent = (root: number): void => {
      const isLoop = unfinished.items[unfinished.length - 1] !== root || readsItself.has(root);
      for (let net = -1; net !== root;) {
        net = unfinished.items[--unfinished.length];
        lowest[net] = FINISHED;
        if (isLoop) looped.push(net);
      }
    };

    for (let start = 0; start < end.length; start++) {
      if (reached[start] === 0) enter(start);
      while (path.length > 0) {
        const net = path.items[path.length - 1];
        for (; next[net] < end[net] && reached[items[next[net]]] > 0; next[net]++) {
          if (items[next[net]] === net) readsItself.add(net);
          lowest[net] = Math.min(lowest[net], lowest[items[next[net]]]);
        }

        if (next[net] < end[net]) enter(items[next[net]]);
        else {
          path.length--;
          if (lowest[net] === reached[net]) finishComponent(net);
        }
      }
    }
    return looped;
  }
}
