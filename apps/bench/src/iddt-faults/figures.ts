import type { Circuit, Pair } from "@atspeed/circuit";
import { lineFaultId } from "@atspeed/fault-sim";
import {
  describeTrain,
  gateDelays,
  gradeIddtFaults,
  gradeIddtPaths,
  iddtFaultsByPair,
  TimingSimulator,
} from "@atspeed/iddt-sim";
import { and, type Gate, justify, not, or, sideInputValues, type Value, VALUES } from "@atspeed/logic5";
import { parseNetlist } from "@atspeed/netlist-io";
import { compared, type Row } from "../suite.js";

function circuitOf(inputs: number, outputs: string, gates: string): Circuit {
  const ports = Array.from({ length: inputs }, (_, at) => `INPUT(x${at + 1})`);
  const lines = [...ports, ...outputs.split(" ").map((name) => `OUTPUT(${name})`), ...gates.split(" ")];
  return parseNetlist(lines.join("\n"), { format: "bench" });
}

/** From inputs that are low, high, rising or falling. */
function pairOf(signals: string): Pair {
  const [v1, v2] = ["HF", "HR"].map((high) =>
    Uint8Array.from(signals, (signal) => Number(high.includes(signal))),
  );
  return { v1, v2 };
}

/** A stem by its net, or a branch as `net>gate`. */
function faultOn(circuit: Circuit, line: string): number {
  const [net, ...gate] = line.split(">").map((name) => circuit.netNames.indexOf(name));
  const pin = gate.length > 0 ? circuit.fanin.indexOf(net, circuit.faninStart[gate[0]]) : undefined;
  return lineFaultId(circuit, { net, pin, value: 0 });
}

export function* fiveValues(): Iterable<Row> {
  const published: [string, (a: Value, b: Value) => Value, string][] = [
    ["Fig. 3a, AND", and, "S0 S0 S0 S0 S0/S0 U0 U0 U0 U0/S0 U0 S1 U1 XX/S0 U0 U1 U1 XX/S0 U0 XX XX XX"],
    ["Fig. 3b, OR", or, "S0 U0 S1 U1 XX/U0 U0 S1 U1 XX/S1 S1 S1 S1 S1/U1 U1 S1 U1 U1/XX XX S1 U1 XX"],
  ];
  for (const [item, gate, table] of published) {
    for (const [row, reference] of table.split("/").entries()) {
      yield compared({
        item,
        measure: `row ${VALUES[row]}`,
        reference,
        ours: VALUES.map((b) => gate(VALUES[row], b)).join(" "),
      });
    }
  }
  yield compared({
    item: "Fig. 3c, NOT",
    measure: "outputs",
    reference: "S1 U1 S0 U0 XX",
    ours: VALUES.map(not).join(" "),
  });
  for (const [rising, reference] of [
    [true, "U1 S0"],
    [false, "S1 U0"],
  ] as const) {
    const ours = [...sideInputValues("and", rising), ...sideInputValues("or", rising)].join(" ");
    yield compared({
      item: `Fig. 4c, ${rising ? "rising" : "falling"}`,
      measure: "side input of AND, of OR",
      reference,
      ours,
    });
  }
  const gates: Gate[] = [
    { type: "and", output: "G1", inputs: ["x1", "x2"] },
    { type: "not", output: "G3", inputs: ["x1"] },
    { type: "and", output: "G5", inputs: ["G3", "x5"] },
  ];
  const sides = Object.entries({
    x4: sideInputValues("or", true)[0],
    G1: sideInputValues("nor", true)[0],
    G5: sideInputValues("or", false)[0],
  });
  const test = justify(gates, [["x3", "U1"], ...sides]);
  const ours = [1, 2, 3, 4, 5].map((input) => test?.get(`x${input}`) ?? "XX").join(" ");
  yield compared({ item: "Fig. 6", measure: "test", reference: "S0 XX U1 S0 U0", ours });
}

export async function* publishedTests(): AsyncIterable<Row> {
  const circuit = circuitOf(
    5,
    "z1",
    "n1=NAND(x2,x3) n2=NAND(x3,x4) n3=NAND(n1,n2) n4=NOR(x1,n3) n5=NAND(n3,x5) z1=NOR(n4,n5)",
  );
  for (const [figure, model, line] of [
    [20, "gate", "n3"],
    [21, "open", "n3>n4"],
  ] as const) {
    for (const test of ["xx0xx 0x11x", "0001x 0011x"]) {
      const [v1, v2] = test
        .split(" ")
        .map((vector) => Uint8Array.from(vector, (value) => "01x".indexOf(value)));
      const faults = Int32Array.of(faultOn(circuit, line));
      const { detected } = await gradeIddtFaults(circuit, [{ v1, v2 }], {
        model,
        faults,
        rule: "propagation",
      });
      yield compared({
        item: `Fig. ${figure}, ${test}`,
        measure: "target faults detected",
        reference: 1,
        ours: detected,
      });
    }
  }
}

const LINES = "x1 x2 x3 x3>n2 x3>n5 n1 n2 n3 n3>n4 n3>n5 n4 n5".split(" ");
const FAULT_LISTS = `LLR/G5F/3 5 12
LHR/G2F G3R G4F G5F/3 4 5 7 8 9 10 11 12
HLR/-/-
HHR/-/3 4
LRL/-/-
LRH/G2F G3R G4F/2 7 8 9 11
HRL/-/-
HRH/-/2
RLL/G1F G3R G4F G5F/1 6 8 9 10 11 12
RLH/G1F G3R G4F/1 6 8 9 11
RHL/G1F G3R G4F G5F/1 6 8 9 10 11 12
RHH/-/1`;

export function* faultLists(): Iterable<Row> {
  const circuit = circuitOf(3, "n4 n5", "n1=NOT(x1) n2=NAND(x2,x3) n3=NAND(n1,n2) n4=NOT(n3) n5=NOR(n3,x3)");
  for (const [row, text] of FAULT_LISTS.split("\n").entries()) {
    const [signals, gates, opens] = text.split("/");
    const [[slow], [open]] = (["gate", "open"] as const).map((model) =>
      iddtFaultsByPair(circuit, [pairOf(signals)], { model, withHidden: true }),
    );
    const [shown] = iddtFaultsByPair(circuit, [pairOf(signals)], { model: "open" });
    const item = `T${row + 1}, ${signals}`;
    const names = Array.from(
      slow,
      (fault) => circuit.netNames[fault >> 1].replace("n", "G") + "RF"[fault & 1],
    );
    yield compared({
      item,
      measure: "gate faults (Fig. 23)",
      reference: gates,
      ours: names.sort().join(" ") || "-",
    });
    const lines = LINES.flatMap((line, at) => (open.includes(faultOn(circuit, line)) ? [at + 1] : []));
    yield compared({ item, measure: "open lines (Fig. 25)", reference: opens, ours: lines.join(" ") || "-" });

    const hidden = lines.filter((line) => !shown.includes(faultOn(circuit, LINES[line - 1])));
    if (hidden.length === 0) continue;
    const why = "both inputs of G5 rise, and each hides an open in the other: these do not count as detected";
    yield compared({
      item,
      measure: "of those, lines that change no current",
      reference: "-",
      ours: hidden.join(" "),
      why,
    });
  }
}

export async function* pathLists(): AsyncIterable<Row> {
  const circuit = circuitOf(
    4,
    "z1 z2",
    "n1=AND(x1,x2) n2=NOT(n1) n3=OR(n1,x3) n4=AND(n2,n3) n5=AND(n3,x4) z1=BUFF(n4) z2=BUFF(n5)",
  );
  const { netNames, fanin, faninStart } = circuit;
  const slower: Record<string, number | undefined> = { n3: 3, n4: 2 };
  const delays = gateDelays(circuit, (gate) => slower[netNames[gate]] ?? 1);
  const routes = ["x1 n1 n2 n4 z1", "x1 n1 n3 n4 z1"];
  for (const [item, signals, train, reference] of [
    ["Fig. 28a", "FHHL", "R(5)", routes[0]],
    ["Fig. 28b", "FHLL", "R(5) F(7)", routes[1]],
  ]) {
    const trains = new TimingSimulator(circuit, { delays }).simulate(pairOf(signals));
    yield compared({
      item,
      measure: "z1",
      reference: train,
      ours: describeTrain(trains, netNames.indexOf("z1")),
    });
    const grade = await gradeIddtPaths(circuit, [pairOf(signals)], { delays, ends: "endpoints" });
    const detected = routes.filter((route) => {
      const nets = route.split(" ").map((name) => netNames.indexOf(name));
      const pins = nets.slice(1).map((gate, at) => fanin.indexOf(nets[at], faninStart[gate]));
      return grade.detects({ source: nets[0], rising: false, pins });
    });
    yield compared({
      item,
      measure: "paths detected",
      reference: `1: ${reference}`,
      ours: `${grade.detected}: ${detected.join(", ")}`,
    });
  }
}
