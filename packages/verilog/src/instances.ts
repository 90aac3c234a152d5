// Instances of modules, cells and user-defined primitives.
import { CONSTANT_BITS, type Range, widthOf } from "@atspeed/design";
import { BY_POSITION } from "@atspeed/design/reader";
import { isAtStrength, isStrong, readStrengths } from "./drivers.js";
import type { Expressions } from "./expressions/expressions.js";
import type { Expression } from "./expressions/value.js";
import type { Mark } from "./text/lexer.js";

/** An instance that is given parameters, whose list opens at the mark. */
export interface Setting {
  readonly instance: number;
  readonly mark: Mark;
}

interface Connections {
  readonly pins: number[];
  readonly bits: (readonly number[])[];
  fills?: Map<number, number>;
}

export function arrayRange(expressions: Expressions): Range | undefined {
  const { lexer, module } = expressions.signals;
  const range = expressions.range();
  if (!range) return undefined;

  module.netlist.claimBits(widthOf(range), lexer.line);
  module.netlist.namesMayClash = true;
  return range;
}

/** Reads a statement, and adds to `settings`. */
export function readInstances(expressions: Expressions, settings: Setting[]): void {
  const { lexer, module } = expressions.signals;
  const table = module.instanceTable;
  const attributes = lexer.takeAttributes() || undefined;
  const type = module.netlist.typeName(lexer.name());

  const { start } = lexer;
  let opened = lexer.accept("(");
  if (opened && isAtStrength(lexer)) {
    if (!isStrong(readStrengths(lexer)))
      throw lexer.error(
        "a user-defined primitive is given strengths",
        "Put a buf with these strengths after it",
      );
    opened = false;
  }
  const mark = !opened && lexer.is("#") ? lexer.mark() : undefined;
  if (mark) lexer.delay();
  const parameters = !opened && lexer.start > start ? lexer.textFrom(start) : undefined;

  do {
    const { line } = lexer;
    const name = opened || lexer.is("(") ? "" : lexer.name();
    const range = name ? arrayRange(expressions) : undefined;
    if (!opened) lexer.expect("(");
    opened = false;

    // Expressions may add gates of their own, so the instance starts only after all of them are read.
    const { pins, bits, fills } = readConnections(expressions);
    const instance = table.add(type, name, line);
    pins.forEach((pin, at) => table.connect(instance, pin, bits[at]));
    if (attributes ?? parameters ?? range ?? fills)
      table.details.set(instance, { attributes, parameters, range, fills });
    if (mark) settings.push({ instance, mark });
  } while (lexer.accept(","));
  lexer.expect(";");
}

/** Reads up to and with the closing bracket. */
function readConnections(expressions: Expressions): Connections {
  const { signals } = expressions;
  const { lexer, module } = signals;
  const connections: Connections = { pins: [], bits: [] };
  if (lexer.accept(")")) return connections;

  do {
    const isNamed = lexer.accept(".");
    if (isNamed && lexer.is("*")) throw lexer.error('".*" is not read', "Name each connection");
    const pin = isNamed ? lexer.name() : undefined;
    connections.pins.push(pin === undefined ? BY_POSITION : module.netlist.pinId(pin));

    if (pin !== undefined && !lexer.accept("(")) connections.bits.push(signals.bitsOf(pin));
    else {
      if (lexer.is(")") || (!isNamed && lexer.is(","))) connections.bits.push([]);
      else connect(expressions, expressions.read(), connections);
      if (isNamed) lexer.expect(")");
    }
  } while (lexer.accept(","));
  lexer.expect(")");
  return connections;
}

/** The width of the pin is not known yet. A constant is widened to it later, by zeros unless `fills` says otherwise. */
function connect(expressions: Expressions, expression: Expression, connections: Connections): void {
  const { signals } = expressions;
  const bits = expressions.bitsOf(expression);
  const position = connections.bits.push(bits) - 1;
  if (bits.some((bit) => bit >= CONSTANT_BITS)) return;
  if (expression.bits && !expression.fills && !(expression.isSigned && bits.at(-1) !== 0)) return;

  const wider = expressions.constantBits(expression, 2 * bits.length + 1, false).bits;
  const fill = wider[wider.length - 1];
  if (wider.some((bit, at) => bit !== (bits[at] ?? fill)))
    throw signals.lexer.error(
      "the value of this constant depends on the width of its pin",
      "Write it as a sized number",
    );
  if (fill === 0) return;

  (connections.fills ??= new Map()).set(position, fill);
  signals.cannotWrite("a constant that fills its pin with other bits than 0", "Write it at the pin's width");
}
