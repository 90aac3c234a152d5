import { testRules } from "@atspeed/circuit";
import { lineFaultOf, lineFaults } from "@atspeed/fault-sim";
import { allPathFaults, detectsLineFault, pathJudge, randomCircuit, randomTestMode } from "@atspeed/testing";
import { expect, test } from "vitest";
import { generateLineTests, generateTimingAwareTests, gradeSmallDelays } from "../src/index.js";
import { testedLengths } from "../src/timing/tested-lengths.js";

test("tested lengths are those of a plain check of every path and pair", async () => {
  for (let seed = 0; seed < 15; seed++) {
    const circuit = randomCircuit(seed);
    const mode = randomTestMode(seed, circuit);
    const { observed } = testRules(circuit, mode);
    const { patterns } = await generateTimingAwareTests(circuit, mode);
    const faults = lineFaults(circuit);
    const paths = allPathFaults(circuit).filter(({ endpoint }) => observed[endpoint]);
    const expected = Array.from(faults, (fault) => {
      const { net, pin, endpoint } = lineFaultOf(circuit, fault);
      const crosses = (path) =>
        pin !== undefined
          ? path.pins.includes(pin)
          : endpoint !== undefined
            ? path.endpoint === endpoint
            : path.source === net || path.pins.some((on) => circuit.pinGate[on] === net);
      const judges = patterns
        .filter((pair) => detectsLineFault(circuit, pair, fault, "transition", observed))
        .map((pair) => pathJudge(circuit, pair));
      const tested = paths.filter(
        (path) => crosses(path) && judges.some((tests) => tests(path, "non-robust")),
      );
      return Math.max(...tested.map(({ pins }) => pins.length));
    });
    expect([...testedLengths(circuit, patterns, mode)]).toEqual(expected);
  }
});

test("timing-aware tests detect the same faults as ordinary ones, along longer paths", async () => {
  const circuit = randomCircuit(11, { inputs: 30, flipFlops: 30, gates: 90, unknowns: false, xor: false });
  const [plain, aware] = [await generateLineTests(circuit), await generateTimingAwareTests(circuit)];
  expect(aware.faults).toEqual(plain.faults);
  expect(await gradeSmallDelays(circuit, aware.patterns)).toEqual(aware.smallDelays);
  expect(aware.smallDelays.coverage).toBeGreaterThan(
    (await gradeSmallDelays(circuit, plain.patterns)).coverage,
  );
});
