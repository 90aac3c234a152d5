import { type Circuit, CircuitBuilder, NetKind } from "@atspeed/circuit";
import { type Executor, inProcess } from "@atspeed/tasks";
import { randomCircuit } from "@atspeed/testing";
import { expect, test } from "vitest";
import { generateLineTests } from "../src/index.js";

/** Unconnected copies of a circuit, each beside a chain of buffers. */
function copies(circuit: Circuit, count: number, buffers: number) {
  const { netCount, inputCount, sourceCount, outputCount, kind, fanin, faninStart, endpoints } = circuit;
  const builder = new CircuitBuilder();
  for (let copy = 0; copy < count; copy++) {
    const name = (net: number) => `c${copy}_${net}`;
    builder.input(name(netCount)).output(name(netCount + buffers));
    for (let net = netCount; net < netCount + buffers; net++)
      builder.gate(NetKind.Buf, name(net + 1), [name(net)]);
    for (let net = 0; net < netCount; net++) {
      const inputs = Array.from(fanin.subarray(faninStart[net], faninStart[net + 1]), name);
      if (net < inputCount) builder.input(name(net));
      else if (net < sourceCount)
        builder.flipFlop(name(net), name(endpoints[outputCount + net - inputCount]));
      else builder.gate(kind[net] as never, name(net), inputs);
    }
    for (let at = 0; at < outputCount; at++) builder.output(`o${copy}_${at}`, { net: name(endpoints[at]) });
  }
  return builder.build();
}

const part = randomCircuit(5, { gates: 100, inputs: 12, flipFlops: 30, constants: false, unknowns: false });
const large = copies(part, 30, 1500);
const launch = "capture";

test("a large circuit gets the verdicts of its parts, and the same tests whichever worker runs a task", async () => {
  const [one, all] = [await generateLineTests(part, { launch }), await generateLineTests(large, { launch })];
  expect(all.faults).toMatchObject({ untestable: 30n * one.faults.untestable, aborted: 0n });
  expect(all.patterns.length).toBeLessThan(3 * one.patterns.length);

  let [running, mostRunning] = [0, 0];
  const threeWorkers: Executor = {
    concurrency: 3,
    open(job, shared) {
      const workers = [0, 1, 2].map(() => inProcess.open(job, shared));
      let turn = 0;
      return {
        run(input) {
          if (job.name === "atpg-tdf/block") mostRunning = Math.max(mostRunning, ++running);
          return workers[turn++ % 3].run(input).finally(() => running--);
        },
        close: () => workers.forEach((worker) => worker.close()),
      };
    },
  };
  expect((await generateLineTests(large, { launch, executor: threeWorkers })).patterns).toEqual(all.patterns);
  expect(mostRunning).toBeGreaterThan(1);
});

test("one XOR of 10,000 inputs gets complete stuck-at tests", async () => {
  const builder = new CircuitBuilder();
  const inputs = Array.from({ length: 10_000 }, (_, at) => `a${at}`);
  for (const name of inputs) builder.input(name);
  const circuit = builder.gate(NetKind.Xor, "y", inputs).output("y").build();
  expect((await generateLineTests(circuit, { model: "stuck-at" })).faults.detected).toBe(20_002n);
});

test("a stopped run keeps its tests, and the faults that it has not tried are untargeted", async () => {
  const stop = new AbortController();
  const onProgress = () => stop.abort();
  const { patterns, faults } = await generateLineTests(large, { launch, signal: stop.signal, onProgress });
  expect(patterns.length).toBeGreaterThan(0);
  expect(faults.aborted).toBe(0n);
  expect(faults.untargeted).toBeGreaterThan(0n);
  expect(faults.detected + faults.untestable + faults.untargeted).toBe(faults.total);
});

test("a run that is stopped while it packs its tests loses no detection", async () => {
  const stop = new AbortController();
  const onProgress = ({ phase }) => phase.startsWith("packing") && stop.abort();
  const { faults } = await generateLineTests(part, { launch, signal: stop.signal, onProgress });
  expect(stop.signal.aborted).toBe(true);
  expect(faults).toEqual((await generateLineTests(part, { launch })).faults);
});
