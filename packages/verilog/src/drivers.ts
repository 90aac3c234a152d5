// Puts values on nets, with their strengths. Which of several drivers wins is decided when the design is flattened.
import { NetKind } from "@atspeed/circuit";
import { type Cell, FLOATING_BIT, type Module } from "@atspeed/design";
import { combine, not } from "@atspeed/design/logic";
import { gateCell, Strength, type Strengths, TRI_STATES } from "@atspeed/design/reader";
import { type Drive, isConstant, ONE, ZERO } from "./expressions/value.js";
import type { Lexer } from "./text/lexer.js";

/** A supply counts as strong, so that a gate which fights it is an error. */
const LEVELS = new Map([
  ["highz", Strength.None],
  ["weak", Strength.Weak],
  ["pull", Strength.Pull],
  ["strong", Strength.Strong],
  ["supply", Strength.Strong],
]);

const variants = new WeakMap<Cell, Map<string, Cell>>();

export function isAtStrength(lexer: Lexer): boolean {
  return lexer.kind === "word" && /^(supply|strong|pull|weak|highz)[01]$/.test(lexer.text);
}

/** Reads `weak1, strong0)`. */
export function readStrengths(lexer: Lexer, usual: number = Strength.Strong): Strengths {
  const strengths: [number, number] = [usual, usual];
  do {
    if (!isAtStrength(lexer)) throw lexer.unexpected("a strength such as weak1");
    const word = lexer.next();
    strengths[Number(word.at(-1))] = LEVELS.get(word.slice(0, -1))!;
  } while (lexer.accept(","));
  lexer.expect(")");
  return strengths;
}

export function isStrong(strengths?: Strengths): boolean {
  return !strengths || strengths.every((strength) => strength === Strength.Strong);
}

/** A gate that drives with these strengths. */
export function withStrengths(cell: Cell, strengths?: Strengths): Cell {
  if (!strengths || isStrong(strengths)) return cell;

  const known = variants.get(cell) ?? new Map<string, Cell>();
  variants.set(cell, known);
  const variant = known.get(String(strengths)) ?? variantOf(cell, strengths);
  known.set(String(strengths), variant);
  return variant;
}

function variantOf(cell: Cell, strengths: Strengths): Cell {
  const [{ pin, formula = ZERO, floats: own = ZERO }] = cell.outputs;
  const floats = combine("or", [
    own,
    strengths[0] === Strength.None ? not(formula) : ZERO,
    strengths[1] === Strength.None ? formula : ZERO,
  ]);
  return {
    ...cell,
    outputs: [{ pin, formula, floats: isConstant(floats, 0) ? undefined : floats, strengths }],
  };
}

/** Drives a bit, as an `assign` does. A wire that is handed on as it is needs no gate. */
export function addDriver(
  module: Module,
  target: number,
  drive: Drive,
  line: number,
  strengths?: Strengths,
): void {
  const { value, floats } = drive;
  if (isConstant(floats, 1)) return module.join(target, FLOATING_BIT, line);

  if (isConstant(floats, 0) && isStrong(strengths)) {
    if (value.op === "input") module.join(target, value.index, line);
    else module.drive(target, value, line);
    return;
  }

  const bits = [target, module.bitOf(value, line)];
  let cell = gateCell(NetKind.Buf, 1);
  if (!isConstant(floats, 0)) {
    cell = TRI_STATES.get(floats.op === "not" ? "bufif1" : "bufif0")!;
    bits.push(module.bitOf(floats.op === "not" ? floats.operand : floats, line));
  }
  module.instanceTable.addPrimitive(withStrengths(cell, strengths), bits, line);
}

/** For `pullup`, `pulldown`, `tri1` and `tri0`. */
export function addPull(
  module: Module,
  target: number,
  level: number,
  line: number,
  strengths?: Strengths,
): void {
  const drive = { value: level ? ONE : ZERO, floats: ZERO };
  addDriver(module, target, drive, line, strengths ?? [Strength.Pull, Strength.Pull]);
}
