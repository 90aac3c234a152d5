import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { unitDelays } from "@atspeed/circuit";
import { parseNetlist } from "@atspeed/netlist-io";
import { fuzz, scratchFolder } from "@atspeed/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { withGateDelays } from "../src/current/setup.js";
import { loadFaultList } from "../src/estimate/status-rows.js";
import { loadWireLengths } from "../src/estimate/wire-lengths.js";

const circuit = parseNetlist("INPUT(a)\nINPUT(b)\nOUTPUT(y)\nn = AND(a, b)\ny = NOT(n)\n");

test.for([
  [
    "wire lengths",
    '# atspeed wire-lengths 1\nnet,length\na 1\n"b",2.5\nn;3\ny\t1e1\n',
    (file) => loadWireLengths(file, circuit),
  ],
  [
    "gate delays",
    "# in ns\nn 1 2.5\ny 0,5 # both edges\n",
    (file) => withGateDelays(circuit, unitDelays(circuit), file),
  ],
  [
    "status rows",
    'net,branch,status\na,stem,detected\n"b",stem,undetected\n',
    (file) => loadFaultList(file, ["a", "b"], (net) => [net, "stem"]),
  ],
])("damaged %s are read, or refused with a place", ([, sample, load]) => {
  const folder = scratchFolder();
  const warnings = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => warnings.mockRestore());
  const read = (bytes, name) => {
    writeFileSync(join(folder, name), bytes);
    load(join(folder, name));
  };
  expect(fuzz(sample, read, { wholeFile: /no net has a length|has no fault/ })).toBeGreaterThan(0.25);
});
