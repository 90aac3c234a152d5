import { besideRelease, summaryRows } from "../beside-release.js";
import type { Context } from "../context.js";
import { compared, type Row, type Suite } from "../suite.js";
import { speedRow } from "../timing.js";

async function* classification(context: Context): AsyncIterable<Row> {
  const names = context.settings.full
    ? ["c1355", "c1908", "c2670", "c3540", "c5315", "c7552", "s38417", "s38584"]
    : ["c880"];
  const ratios: number[] = [];

  for (const name of names) {
    for (const kind of ["robust", "non-robust"]) {
      const args = ["classify", await context.benchFile(name), "--sensitization", kind];
      const [old, ours] = await besideRelease(context, args);
      const item = `${name}, ${kind}`;
      const [reference, count] = [old, ours].map(
        ({ json }) => `${String(json.testable)} / ${String(json.aborted)}`,
      );

      ratios.push(old.seconds / ours.seconds);
      yield speedRow(item, old, ours);
      yield compared({ item, measure: "testable / aborted faults", reference, ours: count });
    }
  }
  yield* summaryRows(ratios);
}

export const suite: Suite = {
  title: "Path delay faults: speed beside a release",
  tables: [{ title: "Classification", reference: "release", rows: classification }],
};
