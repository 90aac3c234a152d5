import {
  checkedCount,
  type Circuit,
  type Logic,
  type Pair,
  type Sensitization,
  type TestMode,
  testRules,
  weakestOf,
} from "@atspeed/circuit";
import { NodeLimitError, Zdd } from "@atspeed/dd";
import { type Pairs, PathLanes } from "@atspeed/logic-sim";
import { countPaths, PathSet } from "@atspeed/pathsets";
import { MemoFull } from "./lane-memo.js";
import { Tracer } from "./tracer.js";

export interface PathGradeOptions extends Pick<TestMode, "maskOutputs"> {
  /** With `robust`, only robust tests count as detections. Default `best`, which counts as `non-robust` does. */
  readonly sensitization?: Sensitization | "best";
  /** The budget of each decision diagram, at about 24 bytes a node. Default 2^25. */
  readonly maxNodes?: number;
}

export interface PathGrade {
  readonly faults: bigint;
  readonly detected: bigint;
  /** Those of them that are detected robustly. */
  readonly robust: bigint;
  /** The faults behind the counts. */
  readonly sets: { readonly detected: PathSet; readonly robust: PathSet };
  /** False if the budget ran out. The counts and sets are then lower bounds: some pairs are left out. */
  readonly exact: boolean;
}

export const DEFAULT_NODES = 2 ** 25;

/**
 * The path delay faults that the pairs detect, exactly and without listing them. Pairs count as they are:
 * `enforceTestMode` of `@atspeed/pattern-io` checks that a tester can apply them.
 */
export function gradePathFaults(
  circuit: Circuit,
  patterns: readonly Pair[],
  options: PathGradeOptions = {},
): PathGrade {
  return gradeObserved(circuit, testRules(circuit, options).observed, patterns, options);
}

/** The same for a circuit without names, where `observed` marks the endpoints that count. */
export function gradeObserved(
  circuit: Logic,
  observed: Uint8Array,
  patterns: Pairs,
  options: Pick<PathGradeOptions, "sensitization" | "maxNodes">,
): PathGrade {
  const { maxNodes = DEFAULT_NODES } = options;
  const lanes = new PathLanes(circuit, checkedCount("the number of pairs", patterns.length, 0));
  let exact = true;

  const detectedBy = (sensitization: Sensitization): PathSet => {
    const zdd = new Zdd({ maxNodes });
    const tracer = new Tracer(circuit, lanes, zdd);
    let found = Zdd.EMPTY;
    let size = lanes.stride;
    for (let first = 0; first < patterns.length && size > 0; first += lanes.capacity) {
      const words = lanes.load(patterns, first, sensitization);
      // Words that are too much together are tried again, a quarter as many at a time.
      for (let word = 0; word < words && size > 0;) {
        if (zdd.size > maxNodes / 2) [found] = zdd.compact([found]);
        try {
          found = zdd.union(found, tracer.trace(word, Math.min(word + size, words), observed));
          word += size;
        } catch (error) {
          if (!(error instanceof NodeLimitError || error instanceof MemoFull)) throw error;
          [found] = zdd.compact([found]);
          size = zdd.size < maxNodes / 4 ? size >> 2 : 0;
        }
      }
    }
    exact &&= size > 0;
    return PathSet.fromZdd(circuit, zdd, found);
  };

  const robust = detectedBy("robust");
  let detected = weakestOf(options.sensitization) === "robust" ? robust : detectedBy("non-robust");
  if (!exact) detected = detected.union(robust);
  return {
    faults: 2n * countPaths(circuit),
    detected: detected.count(),
    robust: robust.count(),
    sets: { detected, robust },
    exact,
  };
}
