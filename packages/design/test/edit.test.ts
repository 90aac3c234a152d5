import { expect, test } from "vitest";
import { type Cell, flatten, type Module, Netlist, topModule } from "../src/index.js";
import { combine, input, not } from "../src/logic.js";

function sample() {
  const netlist = new Netlist("m.v");
  const top = netlist.addModule("top");
  top.addPort("a", "input", { left: 0, right: 1 });
  top.addPort("y", "output");
  top.addWire("n");
  top.addInstance("$_AND_", "g", { A: "a[0]", B: "a[1]", Y: "n" });
  top.assign("y", "n");
  return { netlist, top };
}

const listing = (module: Module) =>
  Array.from(module.instances(), ({ type, name, connections }) =>
    [type, name, ...connections.map(({ pin, nets }) => `${pin}=${nets.join()}`)].join(" "),
  );

/** Per flat cell but the constants, its name and nets. */
function flatListing(netlist: Netlist) {
  const flat = flatten(netlist);
  return flat.cells
    .map(({ pins }, at) =>
      [flat.instanceName(at), ...pins.map((_, pin) => flat.netName(flat.netOn(at, pin)))].join(" "),
    )
    .slice(3);
}

test("a module is walked by name, with the lowest bit of a bus first", () => {
  const { netlist, top } = sample();
  expect(topModule(netlist)).toBe(top);
  expect([...top.wires()].map(({ name }) => name)).toEqual(["a", "y", "n"]);
  expect(top.port("a")!.bits.map((bit) => top.bitName(bit))).toEqual(["a[1]", "a[0]"]);
  expect(listing(top)).toEqual(["$_AND_ g A=a[0] B=a[1] Y=n"]);
  expect(top.instance("g")!.bitsOn("Y")).toEqual(top.wire("n")!.bits);
  expect([top.instance("n"), top.wire("g"), top.instance("g")!.bitsOn("Z")]).toEqual([
    undefined,
    undefined,
    [],
  ]);
});

test("edits reach the flat netlist, and leave the other instances alone", () => {
  const { netlist, top } = sample();
  const [m] = top.addWire(top.freshName("n")).bits;
  const spare = top.addInstance("$_NOT_", "spare", { A: "n", Y: m });
  const gate = top.instance("g")!;
  gate.type = "$_MUX_";
  gate.connect("S", "1'b1").connect("A", "a[1]").disconnect("B").connect("B", "a[0]");
  expect(top.unassign("y")).toEqual([{ target: top.bitsOf("y")[0], source: top.bitsOf("n")[0] }]);
  top.assign("y", m);
  expect(flatListing(netlist)).toEqual(["g a[1] a[0] 1'b1 n", "spare n n_1"]);

  spare.remove();
  top.addInstance("$_BUF_", "spare", { A: "n", Y: m });
  expect(listing(top)).toEqual(["$_MUX_ g A=a[1] Y=n S=1'b1 B=a[0]", "$_BUF_ spare A=n Y=n_1"]);
  expect(flatListing(netlist)).toHaveLength(2);
  expect(() => spare.connect("A", "n")).toThrow("has been removed");
});

test("a constant assignment is listed and removed like any other", () => {
  const { top } = sample();
  top.assign(top.addWire("c", { left: 1, right: 0 }).bits, ["1'bz", 1]);
  const listed = () =>
    Array.from(top.assignments(), ({ target, source }) => `${top.bitName(target)}=${top.bitName(source)}`);
  expect(listed()).toEqual(["y=n", "c[0]=1'bz", "c[1]=1'b1"]);
  top.unassign("c[0]");
  expect([listed(), listing(top).length]).toEqual([["y=n", "c[1]=1'b1"], 1]);
});

test("a formula becomes primitives, whose terminals go by position", () => {
  const { top } = sample();
  const [y, n, a] = top.bitsOf(["y", "n", "a[0]"]);
  top.drive(y, not(combine("and", [input(n), input(a)])));
  const gate = [...top.instances()][1].connect(2, "a[1]");
  expect([gate.isPrimitive, listing(top)[1]]).toEqual([true, "nand  0=y 1=n 2=a[1]"]);
  expect(() => gate.connect(3, "n")).toThrow("has 3 terminals");
});

test("a copy of a module is edited apart from the original", () => {
  const { netlist, top } = sample();
  const copy = netlist.copyModule("top", "copy");
  copy.instance("g")!.connect("B", copy.addPort("b", "input").bits);
  expect([listing(top), top.ports.length]).toEqual([["$_AND_ g A=a[0] B=a[1] Y=n"], 2]);
  expect([listing(copy), [...copy.assignments()]]).toEqual([
    ["$_AND_ g A=a[0] B=b Y=n"],
    [...top.assignments()],
  ]);
});

test.for<[string, (top: Module) => unknown]>([
  ['already has something named "g"', (top) => top.addWire("g")],
  ['already has something named "n"', (top) => top.addInstance("X", "n")],
  ['no wire "a[2]"', (top) => top.addInstance("X", "x", { A: "a[2]" })],
  ['no wire "99"', (top) => top.instance("g")!.connect("A", 99)],
  ["cannot be a name", (top) => top.addWire("a b")],
  ["connected by name", (top) => top.instance("g")!.connect(0, "n")],
  ["cannot be assigned", (top) => top.assign("a", "n")],
  ["whole numbers", (top) => top.addWire("w", { left: 1.5, right: 0 })],
])("an edit is refused, and changes nothing: %s", ([message, edit]) => {
  const { top } = sample();
  expect(() => edit(top)).toThrow(message);
  expect([listing(top), top.bits]).toEqual([listing(sample().top), sample().top.bits]);
});

test("parallel drivers contest a net, and any other second driver is refused", () => {
  const { netlist, top } = sample();
  const twin = top.addInstance("$_AND_", "twin", { A: "a[1]", B: "a[0]", Y: "y" });
  const flat = flatten(netlist);
  const { net } = flat.ports.at(-1)!;
  expect([flat.instanceName(flat.driver[net]), flat.contested[net]]).toEqual(["g", 1]);

  twin.type = "$_OR_";
  expect(() => flatten(netlist)).toThrow('m.v: net "y" has a second driver; the first is "g"');
});

test("a scalar port that is named like a bit of a bus gets a name of its own", () => {
  const { netlist, top } = sample();
  top.addPort("a[0]", "input");
  top.addPort("b[0]", "input");
  expect(flatten(netlist).ports.map(({ name }) => name)).toEqual(["a[0]", "a[1]", "y", "a_0_", "b[0]"]);
});

test("the bus of a library cell is connected bit by bit, from the right", () => {
  const { netlist, top } = sample();
  const cell: Cell = {
    name: "PICK",
    origin: "library",
    pins: ["D[1]", "D[0]", "Y"],
    buses: new Map([["D", [1, 0]]]),
    outputs: [{ pin: 2, formula: input(0) }],
    states: [],
  };
  const libraries = [{ name: "l", cellNames: ["PICK"], cell: () => cell }];
  const gate = top.instance("g")!.disconnect("A").disconnect("B").connect("D", "a");
  gate.type = "PICK";

  const flat = flatten(netlist, { libraries });
  expect([0, 1].map((pin) => flat.netName(flat.netOn(3, pin)))).toEqual(["a[0]", "a[1]"]);
  gate.connect("D", "n");
  expect(() => flatten(netlist, { libraries })).toThrow("has width 2, but is given 1");
});
