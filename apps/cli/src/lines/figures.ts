import type { SmallDelayCoverage } from "@atspeed/atpg-tdf";
import type { LineGrade } from "@atspeed/fault-sim";
import { curveOfGrade } from "../faults/curve.js";
import type { ModelExtras } from "../faults/model.js";
import { percent } from "../frame/print.js";
import { coverageSection } from "../report/page.js";

/** What `atpg` and `grade` add to their summary, their JSON and their page. */
export function gradeFigures(
  grade: LineGrade,
  nDetect?: number,
  smallDelays?: SmallDelayCoverage,
): Pick<ModelExtras, "rows" | "json" | "report"> {
  const often =
    nDetect && BigInt(grade.timesDetected.reduce((sum, times) => sum + Number(times >= nDetect), 0));
  const curve = curveOfGrade(grade);
  return {
    rows: [
      [`Detected ${nDetect} times`, often],
      ["On a testable path", smallDelays?.onTestablePaths],
      ["  detected along the longest", smallDelays?.onLongestPath],
      [
        "Small-delay coverage",
        smallDelays && `${smallDelays.exact ? "" : "at most "}${percent(smallDelays.coverage)}`,
      ],
    ],
    json: { detectedNTimes: often, smallDelays, curve },
    report: () => [coverageSection(curve)],
  };
}
