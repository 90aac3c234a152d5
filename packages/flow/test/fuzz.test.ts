import { unitDelays } from "@atspeed/circuit";
import { parseNetlist } from "@atspeed/netlist-io";
import { fuzz } from "@atspeed/testing";
import { expect, test } from "vitest";
import { withGateDelays } from "../src/current/gate-delays.js";
import { faultsInRows } from "../src/models/status-rows.js";
import { readWireLengths } from "../src/models/path/wire-lengths.js";

const circuit = parseNetlist("INPUT(a)\nINPUT(b)\nOUTPUT(y)\nn = AND(a, b)\ny = NOT(n)\n");

test.for([
  [
    "wire lengths",
    '# atspeed wire-lengths 1\nnet,length\na 1\n"b",2.5\nn;3\ny\t1e1\n',
    (file) => readWireLengths(file, circuit, () => {}),
  ],
  [
    "gate delays",
    "# in ns\nn 1 2.5\ny 0,5 # both edges\n",
    (file) => withGateDelays(circuit, unitDelays(circuit), file),
  ],
  [
    "status rows",
    'net,branch,status\na,stem,detected\n"b",stem,undetected\n',
    (file) => faultsInRows(file, ["a", "b"], (net) => [net, "stem"]),
  ],
])("damaged %s are read, or refused with a place", ([, sample, load]) => {
  const read = (content, file) => load({ file, content });
  expect(fuzz(sample, read, { wholeFile: /no net has a length|has no fault/ })).toBeGreaterThan(0.25);
});
