import type { Row } from "../suite.js";
import { rounded } from "../timing.js";

/** A figure that is meant to stay under a bound. */
export function under(item: string, measure: string, bound: number, ours: number): Row {
  const row = { item, measure, reference: `under ${bound}`, ours: rounded(ours) };
  return ours < bound
    ? { ...row, verdict: "reproduced" }
    : { ...row, verdict: "differs", why: "the goal is missed" };
}

/** A figure that has no goal. */
export function noted(item: string, measure: string, ours: number, why = "there is no goal for it"): Row {
  return { item, measure, ours: rounded(ours), verdict: "not comparable", why };
}

/** A figure that is meant to reach a bound. */
export function atLeast(item: string, measure: string, bound: number, ours: number): Row {
  const row = { item, measure, reference: `at least ${bound}`, ours: rounded(ours) };
  return ours >= bound
    ? { ...row, verdict: "reproduced" }
    : { ...row, verdict: "differs", why: "the goal is missed" };
}
