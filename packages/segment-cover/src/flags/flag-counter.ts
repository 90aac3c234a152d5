// The flag estimators of path delay coverage that Bateni and Pedram compare in "A New Method for Improving Path Delay
// Fault Coverage". They keep a flag per segment in place of a list of the paths detected, and so can only undercount.
import type { CircuitSegments } from "../circuit/circuit-segments.js";
import { sinkOf, SOURCE } from "../graph/network.js";
import { NO_LABEL } from "../graph/segments.js";

/**
 * Counts, test by test, the sensitised paths that hold a segment whose flag is not set yet, and then sets
 * their flags. Such a path cannot have been counted before, so the sum never exceeds the exact count.
 * One counter serves one launch direction.
 */
export class FlagCounter {
  total = 0n;
  private readonly flags: Uint8Array;
  /** Per vertex: the test that last visited it, the sensitised ways on from it, and those with no new segment. */
  private readonly visited: Int32Array;
  private readonly ways: bigint[];
  private readonly oldWays: bigint[];
  private readonly untried: Int32Array;
  private test = 0;

  constructor(private readonly segments: CircuitSegments) {
    const sink = sinkOf(segments);
    this.flags = segments.isSegment.map((isSegment) => 1 - isSegment);
    this.visited = new Int32Array(sink + 1);
    this.untried = new Int32Array(sink + 1);
    this.ways = new Array<bigint>(sink + 1).fill(1n);
    this.oldWays = this.ways.slice();
  }

  /** `open` has `bit` set at the label of each step that this test launches, passes or observes. */
  add(open: Int32Array, bit: number): void {
    const { flags, visited, untried, ways, oldWays, segments } = this;
    const { first, head, label } = segments;
    const test = (visited[sinkOf(segments)] = ++this.test);
    const stack: number[] = [];
    const enter = (vertex: number): void => {
      visited[vertex] = test;
      untried[vertex] = first[vertex];
      ways[vertex] = oldWays[vertex] = 0n;
      stack.push(vertex);
    };
    for (enter(SOURCE); stack.length > 0;) {
      const vertex = stack[stack.length - 1];
      const end = first[vertex + 1];
      let arc = untried[vertex];
      for (; arc < end; arc++) {
        const step = label[arc];
        if (step !== NO_LABEL && (open[step] & bit) === 0) continue;
        const next = head[arc];
        if (visited[next] !== test) break;
        if (ways[next] === 0n) continue;
        ways[vertex] += ways[next];
        if (flags[arc]) oldWays[vertex] += oldWays[next];
        flags[arc] = 1;
      }
      untried[vertex] = arc;
      if (arc < end) enter(head[arc]);
      else stack.pop();
    }
    this.total += ways[SOURCE] - oldWays[SOURCE];
  }
}
