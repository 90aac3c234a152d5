import { IntList } from "@atspeed/circuit";

const FINISHED = 0x7fffffff;

/** The nets that depend on themselves: Tarjan's strongly connected components, on a stack of its own. */
export function netsOnLoops(netCount: number, readsOf: (net: number) => Int32Array): number[] {
  /** Per net, when it was reached, from 1 on, and the earliest unfinished net that it leads to. */
  const [reached, lowest] = [new Int32Array(netCount), new Int32Array(netCount)];
  const readsDone = new Int32Array(netCount);
  const [path, unfinished] = [new IntList(), new IntList()];
  const looped: number[] = [];
  let clock = 0;

  const enter = (net: number): void => {
    reached[net] = lowest[net] = ++clock;
    path.push(net);
    unfinished.push(net);
  };

  const finishComponent = (root: number, readsItself: boolean): void => {
    const isLoop = readsItself || unfinished.items[unfinished.length - 1] !== root;
    for (let net = -1; net !== root;) {
      net = unfinished.items[--unfinished.length];
      lowest[net] = FINISHED;
      if (isLoop) looped.push(net);
    }
  };

  for (let start = 0; start < netCount; start++) {
    if (reached[start] === 0) enter(start);
    while (path.length > 0) {
      const net = path.items[path.length - 1];
      const reads = readsOf(net);
      for (; readsDone[net] < reads.length && reached[reads[readsDone[net]]] > 0; readsDone[net]++)
        lowest[net] = Math.min(lowest[net], lowest[reads[readsDone[net]]]);

      if (readsDone[net] < reads.length) enter(reads[readsDone[net]]);
      else {
        path.length--;
        if (lowest[net] === reached[net]) finishComponent(net, reads.includes(net));
      }
    }
  }
  return looped;
}
