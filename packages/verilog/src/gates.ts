// The primitives of the language: gates, tri-state drivers, pulls and switches.
import { NetKind } from "@atspeed/circuit";
import { CONSTANT_BITS, indexInBus, widthOf } from "@atspeed/design";
import { GATE_KEYWORDS, gateCell, Strength, type Strengths, TRI_STATES } from "@atspeed/design/reader";
import { addPull, isAtStrength, readStrengths, withStrengths } from "./drivers.js";
import type { Expressions } from "./expressions/expressions.js";
import { arrayRange } from "./instances.js";
import type { Signals } from "./signals.js";

/** Per switch, the level of each of its control terminals at which it conducts. */
const SWITCHES = new Map<string, readonly number[]>(
  Object.entries({ tran: [], tranif0: [0], tranif1: [1], pmos: [0], nmos: [1], cmos: [1, 0] }).flatMap(
    ([name, levels]) => [name, `r${name}`].map((each) => [each, levels] as const),
  ),
);

const isPull = (keyword: string): boolean => keyword === "pullup" || keyword === "pulldown";
const isGate = (keyword: string): boolean => GATE_KEYWORDS.has(keyword) || TRI_STATES.has(keyword);

export function isPrimitive(keyword: string): boolean {
  return isGate(keyword) || isPull(keyword) || SWITCHES.has(keyword);
}

interface Primitive {
  readonly keyword: string;
  readonly name: string;
  readonly bits: readonly number[];
  readonly strengths?: Strengths;
  readonly line: number;
}

/**
 * Reads a statement such as `nand g1 (y, a, b), g2 (z, a, c);`. Returns whether each primitive is an instance of the
 * module, which is not so for arrays, pulls and switches.
 */
export function readPrimitives(expressions: Expressions): boolean {
  const { signals } = expressions;
  const { lexer, module } = signals;
  const attributes = lexer.takeAttributes() || undefined;
  const keyword = lexer.next();

  const { start } = lexer;
  let opened = lexer.accept("(");
  const usual = isPull(keyword) ? Strength.Pull : Strength.Strong;
  const strengths = opened && isAtStrength(lexer) ? readStrengths(lexer, usual) : undefined;
  if (strengths) opened = false;
  if (!opened) lexer.delay();
  const parameters = !opened && lexer.start > start ? lexer.textFrom(start) : undefined;

  let hasArray = false;
  do {
    const { line } = lexer;
    const name = opened || lexer.is("(") ? "" : lexer.name();
    const range = name ? arrayRange(expressions) : undefined;
    if (!opened) lexer.expect("(");
    opened = false;
    const terminals: (readonly number[])[] = [];
    do terminals.push(expressions.bitsOf(expressions.read()));
    while (lexer.accept(","));
    lexer.expect(")");

    const table = module.instanceTable;
    const first = table.length;
    const count = range ? widthOf(range) : 1;
    if (count > 1) module.netlist.spendBits(count * terminals.length, line);
    for (let offset = count - 1; offset >= 0; offset--) {
      const bits = terminals.map((terminal) => terminalBit(signals, terminal, count, offset));
      const element = range ? `${name}[${indexInBus(range, offset)}]` : name;
      add(signals, { keyword, name: element, bits, strengths, line });
    }

    for (let gate = first; (attributes ?? parameters) && gate < table.length; gate++)
      table.details.set(gate, { attributes, parameters });
    if (range) hasArray = true;
  } while (lexer.accept(","));
  lexer.expect(";");
  return !hasArray && isGate(keyword);
}

function add(signals: Signals, primitive: Primitive): void {
  const { module } = signals;
  const { keyword, name, bits, strengths, line } = primitive;
  checkTerminals(signals, primitive);
  if (isPull(keyword)) return addPull(module, bits[0], Number(keyword === "pullup"), line, strengths);
  if (SWITCHES.has(keyword)) return addSwitch(signals, primitive);

  const table = module.instanceTable;
  const kind = GATE_KEYWORDS.get(keyword);
  if (kind !== NetKind.Buf && kind !== NetKind.Not) {
    const cell = kind === undefined ? TRI_STATES.get(keyword)! : gateCell(kind, bits.length - 1);
    table.addPrimitive(withStrengths(cell, strengths), bits, line, name);
    return;
  }

  // All terminals but the last are outputs.
  const cell = withStrengths(gateCell(kind, 1), strengths);
  for (let output = 0; output < bits.length - 1; output++)
    table.addPrimitive(cell, [bits[output], bits[bits.length - 1]], line, output ? "" : name);
}

function checkTerminals({ module }: Signals, { keyword, bits, line }: Primitive): void {
  const controls = SWITCHES.get(keyword);
  const count = controls
    ? 2 + controls.length
    : isPull(keyword)
      ? 1
      : TRI_STATES.has(keyword)
        ? 3
        : undefined;
  if (count === undefined ? bits.length >= 2 : bits.length === count) return;

  const remedy = `Give it ${count ?? "an output and at least one input"}`;
  throw module.netlist.error(`this ${keyword} has the wrong number of terminals`, remedy, line);
}

/** A switch that always conducts is a wire, and one that never does is nothing. */
function addSwitch(signals: Signals, { keyword, bits: [one, other, ...controls], line }: Primitive): void {
  const { module } = signals;
  const levels = controls.map((control) => signals.levelOf(control));
  if (levels.includes(undefined)) {
    const remedy = "Write it as a gate such as bufif1, or take its module as a black box";
    throw module.netlist.error(`this ${keyword} is a transistor that a signal switches`, remedy, line);
  }

  const conducts = controls.length === 0 || levels.some((level, at) => level === SWITCHES.get(keyword)![at]);
  if (!conducts) return;
  if (keyword.startsWith("r")) module.resistorLine ??= line;
  if (one >= CONSTANT_BITS) module.join(one, other, line);
  else if (other >= CONSTANT_BITS) module.join(other, one, line);
}

/** What one gate of an array of `count` gets. */
function terminalBit({ lexer }: Signals, bits: readonly number[], count: number, offset: number): number {
  if (bits.length === count) return bits[offset];
  if (bits.length === 1 || (count === 1 && bits.length > 1 && bits.every((bit) => bit < CONSTANT_BITS)))
    return bits[0];
  throw lexer.error(
    `a gate's terminal has ${bits.length} bits`,
    "Connect a single bit, or one for each gate of an array",
  );
}
