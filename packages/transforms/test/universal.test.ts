import { parseNetlist } from "@atspeed/netlist-io";
import { allPairs, randomCircuit, testedPathFaults } from "@atspeed/testing";
import { expect, test } from "vitest";
import { classifyNetwork, universalDelayTests } from "../src/index.js";

const bench = (inputs: string, gates: string) =>
  parseNetlist([...[...inputs].map((name) => `INPUT(${name})`), "OUTPUT(z)", ...gates.split(" ")].join("\n"), { format: "bench" });

const robustlyTested = (circuit, pairs) => testedPathFaults(circuit, pairs, "robust");

test("one set tests unrelated networks of z = bd + abc + a'cd", async () => {
  const networks = [
    "n=NOT(a) p=AND(b,d) q=AND(a,b,c) r=AND(n,c,d) z=OR(p,q,r)",
    "p=AND(a,c) q=NOR(p,d) m=NOT(b) s=OR(m,q) n=NOT(a) r=NAND(n,c,d) z=NAND(s,r)",
  ].map((gates) => bench("abcd", gates));
  const tests = await universalDelayTests(networks[0]);
  expect(await universalDelayTests(networks[1])).toEqual(tests);
  expect(tests.length).toBeLessThan(32);
  for (const network of networks) expect(robustlyTested(network, tests)).toEqual(robustlyTested(network, allPairs(network)));
});

test("in a BIP network it detects every fault that has a robust test", async () => {
  let networks = 0;
  for (let seed = 0; seed < 120; seed++) {
    const circuit = randomCircuit(seed);
    const tests = await universalDelayTests(circuit).catch(() => undefined);
    if (!tests || (await classifyNetwork(circuit)).class === "none") continue;
    expect(robustlyTested(circuit, tests)).toEqual(robustlyTested(circuit, allPairs(circuit)));
    networks++;
  }
  expect(networks).toBeGreaterThan(25);
}, 60_000);

test("an endpoint with too many sources is named", async () => {
  const options = { transformBudgets: { universalInputs: 2 } };
  await expect(universalDelayTests(bench("abc", "z=AND(a,b,c)"), options)).rejects.toThrow('"z" depends on 3 sources');
});
