import { dataPath, needs, scratchFolder } from "@atspeed/testing";
import { expect, test } from "vitest";
import { classifyBoth } from "../src/beside-refcheck.js";
import { Context } from "../src/context.js";
import { DataFiles } from "../src/data.js";

test.for([
  ["robust", "enhanced"],
  ["transition", "capture"],
])("refcheck and the command are asked the same question: %s, %s", async ([kind, launch], context) => {
  needs(context, "data", "refcheck");
  const scratch = scratchFolder();
  const peers = { refcheck: process.env.ATSPEED_REFCHECK };
  const bench = new Context(
    { full: false, seed: 1, peerLimitSeconds: 110, peers, scratch },
    new DataFiles({ data: dataPath(), cache: scratch, mirror: "", offline: true }),
  );
  const { rows } = await classifyBoth(bench, "s27", kind, launch);
  expect(rows[1]).toMatchObject({ measure: "testable faults", verdict: "reproduced" });
});
