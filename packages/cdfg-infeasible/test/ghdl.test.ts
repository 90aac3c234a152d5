import { readFileSync } from "node:fs";
import { seededRandom } from "@atspeed/circuit";
import { dataPath, needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { replay } from "./ghdl.js";
import { analyze, branchesOf, design, example } from "./helpers.js";

const ITC = ["01", "02", "03", "04", "05", "06", "08", "10", "12", "13", "14", "15"].map(
  (id) => `itc99/vhdl/b${id}.vhd`,
);

test.for([...ITC, "hlsynth92/gcd.vhd", "hlsynth92/diffeq.vhd"])(
  "%s is decided, and GHDL follows its witnesses",
  async (name, context) => {
    needs(context, "data", "ghdl");
    const text = readFileSync(dataPath(name), "latin1");
    const functions = example("bit_functions.vhd");
    const result = await analyze([{ text }, { text: functions }], { list: 150 });
    expect(result.unknown).toBe(0n);
    for (const { line, segments } of result.processes) {
      const paths = segments[0].listed.filter(({ status }) => status === "feasible");
      const traces = replay(
        text,
        line,
        paths.map(({ witness }) => witness!),
        functions,
      );
      const inLoops = new Set(
        segments
          .slice(1)
          .flatMap(({ listed }) => listed.flatMap(({ steps }) => steps.map(({ line }) => line))),
      );
      expect(paths.length).toBeGreaterThan(0);
      expect(traces.map((trace) => trace.filter((step) => !inLoops.has(parseInt(step))).join())).toEqual(
        paths.map(({ steps }) => branchesOf(steps)),
      );
    }
  },
);

const CONDITIONS = [
  ["u = (2 => '1', 1 downto 0 => '0')", "u = 1", "(v and (0 => '1', 1 to 2 => '0')) = 4", "v > 3"],
  ["u + v > 4", "u - 1 = v", "u * v < 9", "u /= v", "to_integer(u) = 0"],
  [
    "signed(u) < signed(v)",
    "abs signed(u) = 3",
    "-signed(v) > 1",
    "resize(signed(u), 2) = -1",
    "signed(u) * signed(v) <= -2",
  ],
  [
    "(u(0) and v(0)) = 'U'",
    "(u(0) or v(0)) = 'X'",
    "(u(0) xor v(0)) = '1'",
    "(not u(0)) = '0'",
    "(u nand v) = 7",
    "is_x(u(1))",
  ],
  [
    "shift_left(u, n) = v",
    "shift_right(signed(u), n) = -1",
    "rotate_left(u, n) = 4",
    "(u srl n) = 1",
    'std_match(u, "1-0")',
  ],
  [
    "u / 3 = 1",
    "signed(u) mod 3 = 2",
    "signed(u) rem 3 = -1",
    "u(n mod 2 + 1 downto n mod 2) = 2",
    "u(n mod 3) = v(2)",
  ],
  [
    "std_logic_vector(u) < std_logic_vector(v)",
    'to_bitvector(std_logic_vector(u)) = "010"',
    "unsigned'(u(1 downto 0) & '1') = v",
    "to_unsigned(n, 2) = u",
  ],
];

test.for(CONDITIONS.map((conditions) => ({ conditions })))(
  "the IEEE packages behave as in GHDL: $conditions.0",
  async ({ conditions }, context) => {
    needs(context, "ghdl");
    const text = design(
      "u, v : in unsigned(2 downto 0); n : in integer range 0 to 4",
      "",
      conditions.map((condition) => `if ${condition} then null; end if;`).join("\n"),
    );
    const { processes, unknown } = await analyze(text, { list: Infinity });
    const feasible = processes[0].segments[0].listed.filter(({ status }) => status === "feasible");
    const predicted = feasible.map(({ steps }) => branchesOf(steps));
    const random = seededRandom(1);
    const vector = () => `"${[0, 1, 2].map(() => "UXZWLH-01010101010101010101"[random.below(27)]).join("")}"`;
    const others = Array.from({ length: 400 }, () => ({
      u: vector(),
      v: vector(),
      n: String(random.below(5)),
    }));
    const traces = replay(text, 2, [...feasible.map(({ witness }) => witness!), ...others]).map(String);
    const open = processes[0].segments[0].listed
      .filter(({ status }) => status === "unknown")
      .map(({ steps }) => branchesOf(steps));
    // A signed "mod" is approximated where the sign is 'H'.
    expect(unknown > 0n).toBe(conditions.includes("signed(u) mod 3 = 2"));
    expect(traces.slice(0, predicted.length)).toEqual(predicted);
    expect(new Set(traces.filter((trace) => !open.includes(trace)))).toEqual(new Set(predicted));
  },
);
