import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { classifyPathFaults, PathProver } from "@atspeed/atpg-pdf";
import { seededRandom, testRules } from "@atspeed/circuit";
import { parseNetlist, writeNetlist } from "@atspeed/netlist-io";
import { PathSet } from "@atspeed/pathsets";
import { dataPath, needs, pathJudge, scratchFolder } from "@atspeed/testing";
import { expect, test } from "vitest";
import { applySteps, compareDetected, expandXor, toRgn } from "../src/index.js";

const fileOf = (name) => dataPath("iscas85", "bench", `${name}.bench`);
const expanded = (name) => expandXor(parseNetlist(readFileSync(fileOf(name)), { format: "bench" }));
const gateCount = ({ netCount, firstGate }) => netCount - firstGate;

test("tests made for the RGN of c432 detect the corresponding faults in c432", async (context) => {
  needs(context, "data");
  const original = expanded("c432");
  const { circuit: rgn, paths } = toRgn(original);
  const back = paths.inverse();
  const [own, other] = [await classifyPathFaults(original), await classifyPathFaults(rgn)];
  for (const [sensitization, set] of [
    ["robust", "robust"],
    ["non-robust", "testable"],
  ] as const) {
    expect(compareDetected(paths, own.sets[set], other.sets[set])).toMatchObject({ lost: 0n, gained: 0n });
    const prover = new PathProver(rgn, testRules(rgn), { sensitization });
    const faults = other.sets[set].sample(200, seededRandom(1));
    expect(faults).toHaveLength(200);
    for (const fault of faults) {
      const { cube } = await prover.decide(fault);
      const [v1, v2] = [cube.v1, cube.v2].map((vector) => vector.map((value) => value & 1));
      expect(pathJudge(original, { v1, v2 })(back.fault(fault), sensitization)).toBe(true);
    }
  }
});

test.for(["c17", "c432", "c499", "c880", "c1355", "c1908", "c2670", "c3540", "c5315", "c6288", "c7552"])(
  "%s has an RGN of at most twice its size, with the same paths, that ABC finds equivalent",
  (name, context) => {
    needs(context, "data", "berkeley-abc");
    const original = expanded(name);
    const { circuit, paths, stepsBack } = toRgn(original);
    expect(gateCount(circuit)).toBeLessThanOrEqual(2 * gateCount(original));
    expect(paths.set(PathSet.all(original)).equals(PathSet.all(circuit))).toBe(true);
    expect(applySteps(circuit, stepsBack).paths.reshapedEndpoints()).toEqual([]);
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "original.bench"), readFileSync(fileOf(name)));
    writeFileSync(join(cwd, "rgn.bench"), writeNetlist(circuit, { format: "bench" }));
    const report = execFileSync("berkeley-abc", ["-c", "cec original.bench rgn.bench"], {
      cwd,
      encoding: "utf8",
    });
    expect(report).toContain("Networks are equivalent");
  },
);
