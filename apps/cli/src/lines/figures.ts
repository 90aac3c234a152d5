import type { SmallDelayCoverage } from "@atspeed/atpg-tdf";
import type { LineGrade } from "@atspeed/fault-sim";
import type { ModelExtras } from "../faults/model.js";
import { percent } from "../frame/print.js";
import { coverageSection } from "../report/page.js";

const CURVE_POINTS = 100;

/** Fault coverage after the first so many pairs. The points crowd at the start, where it climbs fastest. */
function curveOf({ firstPair, pairsGraded }: LineGrade): { pairs: number; coverage: number }[] {
  const detected = new Int32Array(pairsGraded + 1);
  for (let at = 0; at < firstPair.length; at++) if (firstPair[at] >= 0) detected[firstPair[at] + 1]++;
  for (let pairs = 1; pairs <= pairsGraded; pairs++) detected[pairs] += detected[pairs - 1];
  const counts = Array.from({ length: CURVE_POINTS }, (_, at) =>
    Math.ceil(pairsGraded * ((at + 1) / CURVE_POINTS) ** 2),
  );
  return [...new Set(counts)].map((pairs) => ({
    pairs,
    coverage: firstPair.length > 0 ? detected[pairs] / firstPair.length : 1,
  }));
}

/** What `atpg` and `grade` add to their summary, their JSON and their page. */
export function gradeFigures(
  grade: LineGrade,
  nDetect?: number,
  smallDelays?: SmallDelayCoverage,
): Pick<ModelExtras, "rows" | "json" | "report"> {
  const often =
    nDetect && BigInt(grade.timesDetected.reduce((sum, times) => sum + Number(times >= nDetect), 0));
  return {
    rows: [
      [`Detected ${nDetect} times`, often],
      ["On a testable path", smallDelays?.onTestablePaths],
      ["  detected along the longest", smallDelays?.onLongestPath],
      ["Small-delay coverage", smallDelays && percent(smallDelays.coverage)],
    ],
    json: { detectedNTimes: often, smallDelays, curve: curveOf(grade) },
    report: () => [coverageSection(curveOf(grade))],
  };
}
