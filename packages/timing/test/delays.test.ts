// On whole netlists, and against OpenSTA, delays are tested in netlist-io, which has the readers.
import { CircuitBuilder, NetKind } from "@atspeed/circuit";
import { type Cell, flatten, Netlist } from "@atspeed/design";
import { input, not } from "@atspeed/design/logic";
import { fuzz } from "@atspeed/testing";
import { expect, test } from "vitest";
import { estimateDelays, parseSdf, type SdfOptions } from "../src/index.js";

const INVERTER: Cell = {
  name: "INV",
  origin: "library",
  pins: ["A", "Y"],
  outputs: [{ pin: 1, formula: not(input(0)) }],
  states: [],
  timing: {
    capacitance: [
      [2, 2],
      [0, 0],
    ],
    setups: [],
    arcs: [
      {
        from: 0,
        to: 1,
        sense: "negative",
        clocked: false,
        delay: [(slew, load) => 1 + slew + load, () => 7],
        slew: [() => 10, () => 20],
      },
    ],
  },
};

/** a, through inverters u and v, to y. */
function twoInverters() {
  const netlist = new Netlist();
  const top = netlist.addModule("top");
  top.addPort("a", "input");
  top.addPort("y", "output");
  top.addWire("n");
  const builder = new CircuitBuilder().input("a");
  for (const [name, A, Y] of ["uan", "vny"]) {
    top.addInstance("INV", name, { A, Y });
    builder.gate(NetKind.Not, Y, [A], {
      instance: builder.instance(name, "INV"),
      port: "Y",
      inputPorts: ["A"],
    });
  }

  const flat = flatten(netlist, { libraries: [{ name: "l", cellNames: ["INV"], cell: () => INVERTER }] });
  const instances = Int32Array.from("uv", (name) => flat.localNames.indexOf(name));
  return { circuit: builder.output("y").build(), flat, instances };
}

const SDF = `(DELAYFILE (TIMESCALE 10 ns)
(CELL (CELLTYPE "top") (INSTANCE) (DELAY (ABSOLUTE (INTERCONNECT u.Y v.A (100) (200)) (INTERCONNECT v.Y y (5)))))
(CELL (CELLTYPE "INV") (INSTANCE *) (DELAY (ABSOLUTE (IOPATH A Y (1:2:3) (4)))))
(CELL (CELLTYPE "INV") (INSTANCE u) (DELAY (INCREMENT (IOPATH A Y () (1))))))`;

function read(text: string, options?: SdfOptions) {
  const { pins, endpoints } = parseSdf(text, twoInverters(), options).delays;
  return { rise: [...pins.rise], fall: [...pins.fall], port: endpoints.rise[0] };
}

test("a wire's delay goes on the pin that it reaches, by the direction there", () => {
  expect(read(SDF)).toEqual({ rise: [30, 2030], fall: [50, 1040], port: 50 });
  expect(read(SDF, { corner: "min" }).rise).toEqual([10, 2010]);
});

test("an arc that is repeated with a smaller delay is pointed out", () => {
  const warnings: string[] = [];
  read(SDF.replace("(4))", "(4)) (IOPATH A Y (9) (3))"), {
    file: "t.sdf",
    onWarning: (message) => warnings.push(message),
  });
  expect(warnings).toEqual([expect.stringMatching(/^t\.sdf:3: a faster IOPATH/)]);
});

test("an estimate takes the load after a cell and the transition time before it", () => {
  const { pins } = estimateDelays(twoInverters())!;
  expect([...pins.rise, ...pins.fall]).toEqual([3, 21, 7, 7]);
});

test("damaged SDF is read, or refused with a place", () => {
  const design = twoInverters();
  expect(
    fuzz(SDF, (bytes) => parseSdf(bytes, design, { file: "damaged" }), { rounds: 300, wholeFile: /gzip/ }),
  ).toBeGreaterThan(0.25);
});
