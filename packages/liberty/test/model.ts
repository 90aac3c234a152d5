// A plain three-valued simulator of one cell, by the rules that `Cell` and `State` state.
import type { Cell } from "@atspeed/design";
import type { Formula } from "@atspeed/design/logic";

export type Value = "0" | "1" | "x";

function valueOf(formula: Formula, values: readonly Value[]): Value {
  if (formula.op === "input") return values[formula.index];
  if (formula.op === "constant") return formula.value ? "1" : "0";
  if (formula.op === "not") return ({ 0: "1", 1: "0", x: "x" } as const)[valueOf(formula.operand, values)];

  const operands = formula.operands.map((operand) => valueOf(operand, values));
  if (formula.op === "and" && operands.includes("0")) return "0";
  if (formula.op === "or" && operands.includes("1")) return "1";
  if (operands.includes("x")) return "x";
  if (formula.op !== "xor") return operands[0];
  return operands.filter((operand) => operand === "1").length % 2 ? "1" : "0";
}

/** Gives a function that changes pins at once, and returns the outputs as a text of 0, 1, x and z. */
export function simulate(cell: Cell) {
  let values = Array<Value>(cell.pins.length + cell.states.length).fill("x");

  function step(next: Value[]) {
    const before = values;
    values = next;
    const states = cell.states.map(({ kind, data, clock, clear, preset, whenBoth }, at): Value => {
      const held = values[cell.pins.length + at];
      const forced = valueOf(clear, values) + valueOf(preset, values);
      if (forced === "11") return whenBoth === undefined ? "x" : whenBoth ? "1" : "0";
      if (forced !== "00") return forced === "10" ? "0" : forced === "01" ? "1" : "x";

      const [was, is] = [valueOf(clock!, before), valueOf(clock!, values)];
      if (kind === "latch") return is === "0" ? held : is === "1" ? valueOf(data, values) : "x";
      if (is === "0" || was === "1") return held;
      return was + is === "01" ? valueOf(data, before) : "x";
    });
    return [...values.slice(0, cell.pins.length), ...states];
  }

  return (changes: Record<string, number>) => {
    let next = values.map((value, pin) => String(changes[cell.pins[pin]] ?? value) as Value);
    for (let round = 0; round <= cell.states.length + 1; round++) next = step(next);
    return cell.outputs
      .map(({ formula, floats }) => {
        const off = floats ? valueOf(floats, values) : "0";
        return off === "1" ? "z" : off === "0" && formula ? valueOf(formula, values) : "x";
      })
      .join("");
  };
}
