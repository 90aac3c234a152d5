import { type Circuit, CircuitBuilder, NetKind } from "@atspeed/circuit";
import { randomCircuit } from "@atspeed/testing";
import { expect, test } from "vitest";
import { generateLineTests } from "../src/index.js";
import { isLarge } from "../src/setting.js";

/** Unconnected copies of a circuit, beside a chain of buffers. */
function copies(circuit: Circuit, count: number, buffers: number) {
  const { netCount, inputCount, sourceCount, outputCount, kind, fanin, faninStart, endpoints } = circuit;
  const builder = new CircuitBuilder().input("b0").output(`b${buffers}`);
  for (let at = 1; at <= buffers; at++) builder.gate(NetKind.Buf, `b${at}`, [`b${at - 1}`]);
  for (let copy = 0; copy < count; copy++) {
    const name = (net: number) => `c${copy}_${net}`;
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

test("a large circuit, whose pairs grow region by region, gets the verdicts of its parts", async () => {
  const part = randomCircuit(5, { gates: 100, inputs: 12, flipFlops: 30, constants: false, unknowns: false });
  const large = copies(part, 50, 75_000);
  expect(isLarge(large)).toBe(true);
  const [one, all] = [
    await generateLineTests(part, { launch: "capture" }),
    await generateLineTests(large, { launch: "capture" }),
  ];
  expect(all.faults).toMatchObject({ untestable: 50n * one.faults.untestable, aborted: 0n });
  expect(all.patterns.length).toBeLessThan(3 * one.patterns.length);
});
