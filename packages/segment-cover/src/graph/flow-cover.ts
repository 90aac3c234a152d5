// A cover that lists no paths. Each path is a unit of flow from the sources to the endpoints, and each segment must
// carry one unit at least. The least such flow, taken apart into paths, is the smallest cover.
import { minimumFlow, type MinimumFlow } from "./min-flow.js";
import { sinkOf, SOURCE } from "./network.js";
import { NO_LABEL, type Segments } from "./segments.js";

interface FlowCover {
  /** Each as the labels of its steps. */
  readonly paths: number[][];
  /** As many segments, no two on one path. */
  readonly independent: number[];
}

/** The fewest paths that cross every segment, made as long as their ends allow. */
export function flowCover(segments: Segments, weightOf: (label: number) => number): FlowCover {
  const { label, isSegment } = segments;
  const weights = Float64Array.from(label, (step) => (step === NO_LABEL ? 0 : weightOf(step)));
  const minimum = minimumFlow(segments, isSegment, weights);
  const paths = decompose(segments, minimum.flow.slice()).map((arcs) =>
    lengthen(segments, minimum, arcs)
      .map((arc) => label[arc])
      .filter((step) => step !== NO_LABEL),
  );
  return { paths, independent: minimum.independent };
}

function decompose(segments: Segments, left: Int32Array): number[][] {
  const { first, head } = segments;
  const sink = sinkOf(segments);
  const untried = first.slice();
  const paths: number[][] = [];
  const count = left.subarray(0, first[SOURCE + 1]).reduce((sum, amount) => sum + amount, 0);
  while (paths.length < count) {
    const arcs: number[] = [];
    for (let vertex = SOURCE; vertex !== sink; vertex = head[untried[vertex]]) {
      while (left[untried[vertex]] === 0) untried[vertex]++;
      left[untried[vertex]]--;
      arcs.push(untried[vertex]);
    }
    paths.push(arcs);
  }
  return paths;
}

/** Before the first segment that only this path covers, and after the last, it may take the longest way. */
function lengthen(segments: Segments, { flow, ways }: MinimumFlow, arcs: number[]): number[] {
  const { tail, head, isSegment } = segments;
  const isOwn = (arc: number): boolean => isSegment[arc] === 1 && flow[arc] === 1;
  const middle = arcs.slice(arcs.findIndex(isOwn), arcs.findLastIndex(isOwn) + 1);
  const front: number[] = [];
  for (let arc = ways.into[tail[middle[0]]]; arc >= 0; arc = ways.into[tail[arc]]) front.push(arc);
  const longer = front.reverse().concat(middle);
  for (let arc = ways.outOf[head[middle[middle.length - 1]]]; arc >= 0; arc = ways.outOf[head[arc]])
    longer.push(arc);
  for (const arc of arcs) flow[arc]--;
  for (const arc of longer) flow[arc]++;
  return longer;
}
