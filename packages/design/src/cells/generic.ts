// The technology-independent cells of Yosys ($_AND_) and of Design Compiler (GTECH_AND2).
import { combine, constant, type Formula, input, mux, not, notIf } from "../logic/formula.js";
import { formulaOfGate } from "../logic/gates.js";
import type { Cell, State } from "./cell.js";
import { GATE_KEYWORDS } from "./primitives.js";

const and = (...operands: Formula[]): Formula => combine("and", operands);
const or = (...operands: Formula[]): Formula => combine("or", operands);
const [a, b, c, d] = [0, 1, 2, 3].map(input);

/** A tree of multiplexers over the data pins, which the select pins follow, lowest first. */
function wideMux(selects: number, first = 0, level = selects): Formula {
  if (level === 0) return input(first);
  const select = input(2 ** selects + level - 1);
  return mux(
    select,
    wideMux(selects, first, level - 1),
    wideMux(selects, first + 2 ** (level - 1), level - 1),
  );
}

const YOSYS_GATES = new Map<string, [pins: string, formula: Formula, floats?: Formula]>([
  ["BUF", ["A", a]],
  ["NOT", ["A", not(a)]],
  ["AND", ["AB", and(a, b)]],
  ["NAND", ["AB", not(and(a, b))]],
  ["OR", ["AB", or(a, b)]],
  ["NOR", ["AB", not(or(a, b))]],
  ["XOR", ["AB", combine("xor", [a, b])]],
  ["XNOR", ["AB", not(combine("xor", [a, b]))]],
  ["ANDNOT", ["AB", and(a, not(b))]],
  ["ORNOT", ["AB", or(a, not(b))]],
  ["MUX", ["ABS", wideMux(1)]],
  ["NMUX", ["ABS", not(wideMux(1))]],
  ["MUX4", ["ABCDST", wideMux(2)]],
  ["MUX8", ["ABCDEFGHSTU", wideMux(3)]],
  ["MUX16", ["ABCDEFGHIJKLMNOPSTUV", wideMux(4)]],
  ["AOI3", ["ABC", not(or(and(a, b), c))]],
  ["OAI3", ["ABC", not(and(or(a, b), c))]],
  ["AOI4", ["ABCD", not(or(and(a, b), and(c, d)))]],
  ["OAI4", ["ABCD", not(and(or(a, b), or(c, d)))]],
  ["TBUF", ["AE", a, not(b)]],
]);

/** Per family and length of its suffix, the pin whose polarity each letter gives; `v` is the reset value. */
const YOSYS_STORAGE = new Map(
  Object.entries({
    ...{ FF0: "", DFF1: "C", DFF3: "CRv", DFFE2: "CE", DFFE4: "CRvE", DFFSR3: "CSR", DFFSRE4: "CSRE" },
    ...{ ALDFF2: "CL", ALDFFE3: "CLE", SDFF3: "CRv", SDFFE4: "CRvE", SDFFCE4: "CRvE" },
    ...{ DLATCH1: "E", DLATCH3: "ERv", DLATCHSR3: "ESR" },
  }),
);

/** What Yosys makes of `$display`, of assertions and of notes for other tools. */
const WITHOUT_LOGIC = /^\$(print|check|assert|assume|cover|live|fair|scopeinfo|specify[23]|specrule)$/;

export function genericCell(name: string): Cell | undefined {
  if (WITHOUT_LOGIC.test(name)) return { name, origin: "generic", pins: [], outputs: [], states: [] };

  const gate = (inputs: string, output: string, formula: Formula, floats?: Formula): Cell => ({
    ...{ name, origin: "generic", pins: [...inputs, output] },
    outputs: [{ pin: inputs.length, formula, floats }],
    states: [],
  });
  // ABC's, where its library has no tie cells.
  if (/^_const[01]_$/.test(name)) return gate("", "z", constant(name.includes("1")));

  const gtech = /^GTECH_(?:(N?AND|N?OR|XN?OR)([2-5])|(BUF|NOT))$/.exec(name);
  if (gtech) {
    const [kind, count] = [GATE_KEYWORDS.get((gtech[1] ?? gtech[3]).toLowerCase()), Number(gtech[2] ?? 1)];
    return kind === undefined ? undefined : gate("ABCDE".slice(0, count), "Z", formulaOfGate(kind, count));
  }
  const [, family, suffix = ""] = /^\$_([A-Z0-9]+)_(?:([NP01]+)_)?$/.exec(name) ?? [];
  const known = suffix ? undefined : YOSYS_GATES.get(family);
  if (known) return gate(known[0], "Y", known[1], known[2]);
  const letters = YOSYS_STORAGE.get(`${family}${suffix.length}`);
  return letters === undefined ? undefined : yosysStorage(name, family, letters, suffix);
}

function yosysStorage(name: string, family: string, letters: string, suffix: string): Cell {
  const pins = ["D", ...letters.replace("v", ""), ...(letters.includes("L") ? ["AD"] : []), "Q"];
  const [data, state] = [input(0), input(pins.length)];
  const active = (pin: string, absent = 0): Formula =>
    letters.includes(pin)
      ? notIf(suffix[letters.indexOf(pin)] === "N", input(pins.indexOf(pin)))
      : constant(absent);
  const resetsToOne = suffix[letters.indexOf("v")] === "1";
  const enabled = (next: Formula): Formula => mux(active("E", 1), state, next);
  const cleared = (next: Formula): Formula =>
    resetsToOne ? or(next, active("R")) : and(next, not(active("R")));

  const loads = (value: number): Formula =>
    letters.includes("L") ? and(active("L"), notIf(!value, input(pins.indexOf("AD")))) : constant(0);
  const forced = {
    clear: or(resetsToOne ? constant(0) : active("R"), loads(0)),
    preset: or(resetsToOne ? active("R") : active("S"), loads(1)),
    whenBoth: 0,
  } as const;
  const clock = letters.includes("C") ? active("C") : undefined;

  let stored: State = { kind: "flip-flop", data: enabled(data), clock, ...forced };
  if (family.startsWith("DLATCH")) stored = { kind: "latch", data, clock: active("E"), ...forced };
  else if (family.startsWith("SDFF")) {
    const next = family === "SDFFCE" ? enabled(cleared(data)) : cleared(enabled(data));
    stored = { kind: "flip-flop", data: next, clock, clear: constant(0), preset: constant(0) };
  }
  return {
    name,
    origin: "generic",
    pins,
    outputs: [{ pin: pins.length - 1, formula: state }],
    states: [stored],
  };
}
