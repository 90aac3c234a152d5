import { expect, test } from "vitest";
import {
  CircuitBuilder,
  countLines,
  evaluate,
  FREE,
  logicOf,
  NetKind,
  testRules,
  unitDelays,
  X,
} from "../src/index.js";

function toggler() {
  return new CircuitBuilder()
    .gate(NetKind.And, "y", ["next", "q1"])
    .output("y")
    .flipFlop("q0", "next")
    .flipFlop("q1", "q0")
    .gate(NetKind.Xor, "next", ["enable", "q0"])
    .input("enable");
}

test("nets are numbered inputs, flip-flops, then gates by level", () => {
  const circuit = toggler().build();
  expect(circuit.netNames).toEqual(["enable", "q0", "q1", "next", "y"]);
  expect([...circuit.endpoints]).toEqual([4, 3, 1]);
  expect([...circuit.fanin]).toEqual([0, 1, 3, 2]);
  expect([...circuit.fanout]).toEqual([0, 1, 3, 2]);
  expect(circuit.depth).toBe(2);
  expect(countLines(circuit)).toBe(9);
});

test("x is masked by a controlling value and by nothing else", () => {
  const circuit = toggler().build();
  expect([...evaluate(circuit, [X, 1, 0])]).toEqual([X, 1, 0, X, 0]);
  expect([...evaluate(circuit, [0, 1, 1])]).toEqual([0, 1, 1, 1, 1]);
});

test("launch modes become the origin of each v2 value", () => {
  const origin = (builder, mode) => [...testRules(builder.build(), mode).origin];
  expect(origin(toggler(), {})).toEqual([FREE, FREE, FREE]);
  expect(origin(toggler(), { launch: "capture", holdInputs: true })).toEqual([0, 6, 2]);
  expect(origin(toggler(), { launch: "shift" })).toEqual([FREE, FREE, 2]);
  const chained = toggler().scanChain([{ net: "q1" }, { net: "q0", inverted: true }]);
  expect(origin(chained, { launch: "shift" })).toEqual([FREE, 5, FREE]);
  expect(() => origin(toggler(), { constraints: new Map([["q0", 1]]) })).toThrow("not an input");
});

test("a cell of several gates keeps its ports and counts one unit of delay", () => {
  const builder = new CircuitBuilder().input("a").input("b").output("y");
  const instance = builder.instance("u1", "ANDNOT");
  builder.gate(NetKind.Not, "inner", ["b"], { instance, inputPorts: ["B"] });
  builder.gate(NetKind.And, "y", ["a", "inner"], { instance, port: "Y", inputPorts: ["A"] });
  const circuit = builder.build();
  expect([...circuit.cells.pinPort].map((port) => circuit.cells.portNames[port])).toEqual([
    "B",
    "A",
    undefined,
  ]);
  expect([...unitDelays(circuit).pins.rise]).toEqual([1, 1, 0]);
});

test("errors give the file, the line and the net", () => {
  const start = () => new CircuitBuilder({ file: "f" }).input("a", { line: 1 }).output("y");
  expect(() => start().constant("a", 1, { line: 2 })).toThrow(/^f:2: net "a" has a second driver.*line 1/);
  expect(() => start().gate(NetKind.Buf, "y", ["b"], { line: 3 }).build()).toThrow(/^f:3: net "b" has no/);
  expect(() => start().gate(NetKind.Or, "y", ["a", "y"], { line: 4 }).build()).toThrow(/^f:4: .* loop .*"y"/);
});

test("an undriven net that reaches no endpoint is a warning", () => {
  const warnings = [];
  const builder = new CircuitBuilder({ onWarning: (message) => warnings.push(message) });
  const circuit = builder.input("a").output("a").gate(NetKind.Not, "spare", ["open"]).build();
  expect(circuit.kind[circuit.netNames.indexOf("open")]).toBe(NetKind.Unknown);
  expect(warnings).toHaveLength(1);
});

test("a chain of 200,000 inverters, declared backwards, levelises", () => {
  const builder = new CircuitBuilder().output("n200000").input("n0");
  for (let at = 200_000; at > 0; at--) builder.gate(NetKind.Not, `n${at}`, [`n${at - 1}`]);
  expect(builder.build().depth).toBe(200_000);
});

test("a large circuit goes to another thread without a copy", () => {
  const builder = new CircuitBuilder().input("n0").output("n60000");
  for (let gate = 1; gate <= 60_000; gate++) builder.gate(NetKind.Not, `n${gate}`, [`n${gate - 1}`]);
  const circuit = builder.build();
  expect(evaluate(circuit, [1]).subarray(-2)).toEqual(Uint8Array.of(0, 1));
  const arrays = Object.values(structuredClone(logicOf(circuit))).filter(ArrayBuffer.isView);
  expect(arrays.map(({ buffer }) => buffer instanceof SharedArrayBuffer)).toEqual(Array(9).fill(true));
});
