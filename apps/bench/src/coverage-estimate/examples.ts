import { type Counts, deductError, estimateFromCounts } from "@atspeed/coverage-estimate";
import { compared, type Row } from "../suite.js";

interface Example {
  readonly item: string;
  readonly counts: Counts;
  /** What changes when every fault is decided. */
  readonly whole: Partial<Counts>;
  readonly margin: number;
  readonly published: readonly string[];
}

const weights = { faults: 141, detected: 58, untestable: 8 };
const MEASURES = ["estimated", "true", "ignoring untestable faults", "less the sampling error"];
const EXAMPLES: Example[] = [
  {
    item: "Paths",
    counts: { faults: 10_000, detected: 6000, sampled: 1000, untestable: 200 },
    whole: { sampled: 10_000, untestable: 2200 },
    margin: 0.005,
    published: ["75.0", "76.9", "60.0", "74.5"],
  },
  {
    item: "Transitions",
    counts: { faults: 3000, detected: 2000, sampled: 300, untestable: 50 },
    whole: { sampled: 3000, untestable: 520 },
    margin: 0.005,
    published: ["80.0", "80.6", "66.7", "79.5"],
  },
  {
    item: "Weighted by delay",
    counts: { faults: 20, detected: 7, sampled: 5, untestable: 1, weights },
    whole: { sampled: 20, untestable: 4, weights: { ...weights, untestable: 32 } },
    margin: 0.002,
    published: ["53.2", "53.2", "37.7", "53.0"],
  },
];

export function workedExamples(): Row[] {
  return EXAMPLES.flatMap(({ item, counts, whole, margin, published }) => {
    const estimate = estimateFromCounts(counts);
    const truth = estimateFromCounts({ ...counts, ...whole });
    const figures = [
      estimate.testCoverage,
      truth.testCoverage,
      estimate.faultCoverage,
      deductError(estimate, margin),
    ];
    return figures.map((figure, at) =>
      compared({
        item,
        measure: `coverage ${MEASURES[at]}, %`,
        reference: published[at],
        ours: (100 * figure).toFixed(1),
        why: "the published figure does not follow from its own numbers",
      }),
    );
  });
}
