import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { countLines, evaluate, NetKind, seededRandom } from "@atspeed/circuit";
import { writeNetlist } from "@atspeed/netlist-io";
import { writePatterns } from "@atspeed/pattern-io";
import { needs, refcheck, scratchFolder } from "@atspeed/testing";
import { expect, test } from "vitest";
import { gradeVectors } from "../src/coverage.js";
import {
  bistVerilog,
  buildMultiplier,
  Field,
  isIrreducible,
  lowWeightPolynomial,
  multiplierArea,
  multiplierTests,
  toTheEnd,
} from "../src/index.js";

const fieldsUpTo = (m) =>
  Array.from({ length: 2 ** (m + 1) - 4 }, (_, index) => BigInt(index + 4))
    .filter(isIrreducible)
    .map((polynomial) => new Field(polynomial));

/** Simulates the products of one a with many b, a bit of a bigint for each. Returns a word per output. */
function productWords({ circuit, field: { m } }, a, bWords, all) {
  const values = [...Array.from({ length: m }, (_, i) => ((a >> BigInt(i)) & 1n) * all), ...bWords];
  while (values.length < circuit.inputCount) values.push(all);
  for (let gate = circuit.firstGate; gate < circuit.netCount; gate++) {
    const isAnd = circuit.kind[gate] === NetKind.And;
    let word = isAnd ? all : 0n;
    for (let pin = circuit.faninStart[gate]; pin < circuit.faninStart[gate + 1]; pin++)
      word = isAnd ? word & values[circuit.fanin[pin]] : word ^ values[circuit.fanin[pin]];
    values.push(word);
  }
  return Array.from(circuit.endpoints, (net) => values[net]);
}

function checkProducts(field, as, bs) {
  const toWords = (elements) => {
    const rows = elements.map((each) => each.toString(2).padStart(field.m, "0"));
    return Array.from({ length: field.m }, (_, i) =>
      BigInt(`0b${rows.map((row) => row[field.m - 1 - i]).join("")}`),
    );
  };
  const [bWords, all] = [toWords(bs), (1n << BigInt(bs.length)) - 1n];
  const multipliers = [{}, { testable: false }, { share: false }].map((options) =>
    buildMultiplier(field, options),
  );
  for (const a of as) {
    const expected = toWords(bs.map((b) => field.multiply(a, b))).join();
    for (const multiplier of multipliers)
      expect(productWords(multiplier, a, bWords, all).join()).toBe(expected);
  }
}

test("every product is right up to m = 8", () => {
  for (const field of [...fieldsUpTo(6), new Field("x^7+x^6+1"), new Field("x^8+x^4+x^3+x+1")]) {
    const elements = Array.from({ length: 2 ** field.m }, (_, element) => BigInt(element));
    checkProducts(field, elements, elements);
  }
});

test("every field up to m = 8 has the right products of basis elements, which fix all others", () => {
  for (const field of fieldsUpTo(8)) {
    const basis = Array.from({ length: field.m }, (_, i) => 1n << BigInt(i));
    checkProducts(field, basis, basis);
  }
});

test("random products are right in larger fields, sparse and dense", () => {
  const random = seededRandom(1);
  const element = (m) => BigInt(`0b${Array.from({ length: m }, () => random.below(2)).join("")}`);
  let dense = (1n << 96n) | element(96);
  while (!isIrreducible(dense)) dense++;
  for (const polynomial of [lowWeightPolynomial(32), lowWeightPolynomial(163), "x^63+x^62+1", dense]) {
    const field = new Field(polynomial);
    const elements = (length) => Array.from({ length }, () => element(field.m));
    checkProducts(field, elements(2), elements(30));
    const { faults, transition, vectors } = multiplierTests(buildMultiplier(field));
    expect([transition, vectors.length]).toEqual([faults, 10]);
  }
});

test("ten vectors detect every fault for every polynomial up to m = 10", () => {
  for (const field of fieldsUpTo(10)) {
    for (const share of [true, false]) {
      const multiplier = buildMultiplier(field, { share });
      const { faults, transition, stuckAt, vectors } = multiplierTests(multiplier);
      const all = BigInt(2 * countLines(multiplier.circuit));
      expect([faults, transition, stuckAt, vectors.length], `${field.polynomial}`).toEqual([
        all,
        all,
        all,
        10,
      ]);
    }
  }
});

test("the coefficients carry the sequences that their labels name", () => {
  const multiplier = buildMultiplier(new Field("x^5+x^3+x^2+x+1"));
  const { circuit, labels } = multiplier;
  const values = multiplierTests(multiplier)
    .vectors.slice(0, 5)
    .map((vector) => evaluate(circuit, vector));
  const sequence = (name) => values.map((each) => each[circuit.netNames.indexOf(name)]).join("");
  const sequences = { q: "01100", r: "01010", s: "00110" };
  for (const half of ["d", "e"])
    labels[half].forEach((label, index) => expect(sequence(`${half}${index}`)).toBe(sequences[label]));
});

test("where the published labelling hides a control, more vectors make up for it", () => {
  const all = fieldsUpTo(8).map((field) =>
    multiplierTests(buildMultiplier(field, { labelling: "published" })),
  );
  expect(all.some(({ hiddenControls }) => hiddenControls.length > 0)).toBe(true);
  for (const { faults, transition, vectors, hiddenControls } of all)
    expect([transition, vectors.length]).toEqual([faults, 10 + 3 * hiddenControls.length]);
});

test("refcheck counts the same faults, for whole and partial test sets", (context) => {
  needs(context, "refcheck");
  const folder = scratchFolder();
  const [netlist, patterns] = [join(folder, "gf.bench"), join(folder, "gf.pat")];
  for (const field of [...fieldsUpTo(4), new Field(lowWeightPolynomial(8))]) {
    for (const labelling of ["complete", "published"] as const) {
      const multiplier = buildMultiplier(field, { labelling });
      const { circuit } = multiplier;
      const { vectors, pairs } = multiplierTests(multiplier);
      writeFileSync(netlist, writeNetlist(circuit, { format: "bench" }));
      for (const length of new Set([5, 7, 10, vectors.length])) {
        writeFileSync(
          patterns,
          Buffer.concat([...writePatterns(circuit, { pairs: pairs.slice(0, length - 1) })]),
        );
        const theirs = ["transition", "stuck-at"].map((model) => refcheck("grade", netlist, model, patterns));
        const { transition, stuckAt } = toTheEnd(gradeVectors(circuit, vectors.slice(0, length)));
        expect([transition, stuckAt]).toEqual(theirs.map((line) => BigInt(/\d+/.exec(line)[0])));
      }
    }
  }
});

test("a trinomial takes m² AND gates and m² - 1 XOR gates, testable or not", () => {
  for (const testable of [true, false]) {
    const { and, xor } = buildMultiplier(new Field("x^10+x^7+1"), { testable });
    expect([and, xor]).toEqual([100, 99]);
  }
});

test("area falls back on NAND gates and inverters", () => {
  const areas = { [`${NetKind.Nand}/2`]: 2, [`${NetKind.Not}/1`]: 1, [`${NetKind.Xor}/2`]: 4 };
  const area = (testable, gateArea) => multiplierArea(buildMultiplier(new Field(7n), { testable }), gateArea);
  const inLibrary = (kind, inputs) => areas[`${kind}/${inputs}`];
  expect([area(false, inLibrary), area(true, inLibrary)]).toEqual([4 * 3 + 3 * 4, 4 * 6 + 3 * 4]);
  expect(() => area(true, () => undefined)).toThrow("no two-input AND or NAND");
});

test("the self-test synthesises, passes, fails on a stuck or slow net, and leaves a multiplier", (context) => {
  needs(context, "iverilog", "yosys");
  const multiplier = buildMultiplier(new Field("x^8+x^4+x^3+x+1"));
  const core = writeNetlist(multiplier.circuit, { format: "verilog" });
  const wrapper = bistVerilog(multiplier, multiplierTests(multiplier));
  const cwd = scratchFolder();
  const run = (program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8" });
  const simulate = (netlist, injection = "") => {
    const bench = `module bench;
      reg clock = 0, reset = 1, start = 0;
      wire [7:0] c;
      wire done, pass;
      gf8_multiplier_bist dut (.clock(clock), .reset(reset), .start(start), .a(8'h57), .b(8'h83), .c(c), .done(done), .pass(pass));
      always #5 clock = ~clock;
      initial begin
        ${injection}
        #10 reset = 0;
        repeat (2) begin #30 start = 1; #10 start = 0; #150 $write("%b%b ", done, pass); end
        $write("%h", c);
        $finish(0);
      end
    endmodule\n`;
    writeFileSync(join(cwd, "bench.v"), netlist + wrapper + bench);
    run("iverilog", "-o", "bench", "bench.v");
    return run("vvp", "bench").trim();
  };
  expect(simulate(core)).toBe("11 11 c1");
  expect(simulate(core, "force dut.multiplier.p3_4 = 0;")).toMatch(/^10 10/);
  expect(simulate(core.replace("and (p3_4,", "and #(12, 0) (p3_4,"))).toBe("10 10 c1");
  writeFileSync(join(cwd, "design.v"), core + wrapper);
  run(
    "yosys",
    "-q",
    "-p",
    "synth -noabc -top gf8_multiplier_bist; check -assert; select -assert-none t:*LATCH*",
    "design.v",
  );
});
