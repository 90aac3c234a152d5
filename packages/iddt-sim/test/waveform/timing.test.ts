import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { evaluate, NetKind, seededRandom, unitDelays } from "@atspeed/circuit";
import { needs, randomCircuit, scratchFolder } from "@atspeed/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { describeTrain, gateDelays, TimingSimulator, type Trains } from "../../src/index.js";
import { bench, netOf, pairOf, randomPair } from "./circuits.js";

const figure26 = bench(
  "INPUT(x1); INPUT(x2); INPUT(x3); INPUT(x4); OUTPUT(z1); OUTPUT(z2); n1 = AND(x1, x2); n2 = NOT(n1); " +
    "n3 = OR(n1, x3); n4 = AND(n2, n3); n5 = AND(n3, x4); z1 = BUFF(n4); z2 = BUFF(n5)",
);
const delays26 = gateDelays(figure26, (gate) => ({ n3: 3, n4: 2 })[figure26.netNames[gate]] ?? 1);

function valueAt({ initial, start, time, value }: Trains, net: number, now: number) {
  let result = initial[net];
  for (let event = start[net]; event < start[net + 1] && time[event] <= now; event++) result = value[event];
  return result;
}

test.for([
  ["FHHL", { n1: "F(1)", n2: "R(2)", n3: "H", n4: "R(4)", n5: "L", z1: "R(5)", z2: "L" }],
  ["FHLL", { n1: "F(1)", n2: "R(2)", n3: "F(4)", n4: "R(4) F(6)", n5: "L", z1: "R(5) F(7)", z2: "L" }],
] as const)("Fig. 28: %s", ([letters, expected]) => {
  for (const delayMode of ["transport", "inertial"] as const) {
    const trains = new TimingSimulator(figure26, { delays: delays26, delayMode }).simulate(pairOf(letters));
    for (const [name, train] of Object.entries(expected)) {
      expect(describeTrain(trains, netOf(figure26, name)), name).toBe(train);
    }
  }
});

test("inertia swallows a pulse shorter than the gate's delay", () => {
  const circuit = bench("INPUT(a); OUTPUT(z); b = NOT(a); z = AND(a, b)");
  const z = netOf(circuit, "z");
  const delays = gateDelays(circuit, (gate) => (gate === z ? 2 : 1));
  const train = (delayMode: "transport" | "inertial") =>
    describeTrain(new TimingSimulator(circuit, { delays, delayMode }).simulate(pairOf("R")), z);
  expect([train("transport"), train("inertial")]).toEqual(["R(2) F(3)", "L"]);
});

test("with transport delay a gate shows what its inputs were one delay ago, unknowns included", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const circuit = randomCircuit(seed);
      const delayOf = (gate: number) => 1 + ((seed + gate * gate) % 3);
      const pair = randomPair(circuit, seed, 3);
      const trains = new TimingSimulator(circuit, { delays: gateDelays(circuit, delayOf) }).simulate(pair);
      const [before, after] = [evaluate(circuit, pair.v1), evaluate(circuit, pair.v2)];
      const history: Uint8Array[] = [];
      for (let now = 0; now <= 3 * circuit.depth; now++) {
        history[now] = after.map((settled, net) => {
          if (net < circuit.firstGate) return settled;
          // The gate alone, with every net before it taken as a source.
          const alone = { ...circuit, sourceCount: net, firstGate: net };
          return evaluate(alone, (history[now - delayOf(net)] ?? before).subarray(0, net))[net];
        });
        expect(after.map((_, net) => valueAt(trains, net, now))).toEqual(history[now]);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("under any pin delays, trains ascend, follow their causes and settle", () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom("transport", "inertial" as const), (seed, delayMode) => {
      const circuit = randomCircuit(seed, { gates: 25 });
      const random = seededRandom(seed);
      const draw = () => Float64Array.from(circuit.fanin, () => (random.below(6) - 1) / 10);
      const delays = { ...unitDelays(circuit), pins: { rise: draw(), fall: draw() } };
      const pair = randomPair(circuit, seed, 2 + (seed % 2));
      const trains = new TimingSimulator(circuit, { delays, delayMode }).simulate(pair);
      const settled = evaluate(circuit, pair.v2);
      expect(settled.map((_, net) => valueAt(trains, net, Infinity))).toEqual(settled);
      for (let net = circuit.firstGate; net < circuit.netCount; net++) {
        for (let event = trains.start[net]; event < trains.start[net + 1]; event++) {
          if (event > trains.start[net])
            expect(trains.time[event] - trains.time[event - 1]).toBeGreaterThan(0.09);
          expect(circuit.pinGate[trains.causePin[event]]).toBe(net);
          expect(trains.time[trains.cause[event]]).toBeLessThanOrEqual(trains.time[event] + 1e-9);
        }
      }
    }),
    { seed: 2, numRuns: 300 },
  );
});

test("inertial trains are those of Icarus Verilog's gates", (context) => {
  needs(context, "iverilog");
  const primitives = Object.keys(NetKind).map((name) => name.toLowerCase());
  const modules: string[] = [];
  const expected: string[] = [];
  for (let seed = 0; seed < 60; seed++) {
    const circuit = randomCircuit(seed, { inputs: 4, gates: 20, constants: false, unknowns: false });
    const random = seededRandom(seed);
    // Verilog leaves the order of simultaneous changes open, so the inputs and gates get delays that do not tie.
    const draw = () => 1000 + random.below(9000);
    const own = Array.from(circuit.kind, draw);
    const launch = Float64Array.from(own.slice(0, circuit.sourceCount));
    const delays = { ...gateDelays(circuit, (gate) => own[gate]), sources: { rise: launch, fall: launch } };
    const pair = randomPair(circuit, seed);
    const trains = new TimingSimulator(circuit, { delays, delayMode: "inertial" }).simulate(pair);
    const lines = own.map((delay, net) => {
      if (net < circuit.sourceCount)
        return `reg n${net} = ${pair.v1[net]}; initial #${1e6 + delay} n${net} = ${pair.v2[net]};`;
      for (let event = trains.start[net]; event < trains.start[net + 1]; event++) {
        expected.push(`${seed} ${net} ${trains.time[event]} ${trains.value[event]}`);
      }
      const inputs = [...circuit.fanin.subarray(circuit.faninStart[net], circuit.faninStart[net + 1])];
      return `wire n${net}; ${primitives[circuit.kind[net]]} #${delay} (n${[net, ...inputs].join(", n")});
        always @(n${net}) if ($time >= 1000000) $display("${seed} ${net} %0d %b", $time - 1000000, n${net});`;
    });
    modules.push(`module m${seed};\n${lines.join("\n")}\nendmodule\n`);
  }
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "all.v"), modules.join(""));
  execFileSync("iverilog", ["-o", "all", "all.v"], { cwd });
  const printed = execFileSync("vvp", ["all"], { cwd, encoding: "utf8" }).trim().split("\n");
  expect(expected.length).toBeGreaterThan(300);
  expect(printed.sort()).toEqual(expected.sort());
});

test("an event explosion gets a message, and the simulator stays usable", () => {
  const stages = Array.from({ length: 40 }, (_, i) => `d${i} = BUFF(n${i}); n${i + 1} = XOR(n${i}, d${i})`);
  const circuit = bench(`INPUT(n0); OUTPUT(n40); ${stages.join("; ")}`);
  const delays = gateDelays(circuit, (gate) => 2 ** (circuit.level[gate] >> 1));
  const simulator = new TimingSimulator(circuit, { delays, maxEvents: 50_000 });
  expect(() => simulator.simulate(pairOf("R"))).toThrow(/more than 50000 transitions.*Use inertial delay/);
  expect(simulator.simulate(pairOf("H")).time).toHaveLength(0);
});
