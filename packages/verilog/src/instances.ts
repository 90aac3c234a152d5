import { NetKind } from "@atspeed/circuit";
import { CONSTANT_BITS, indexInBus, type Range, widthOf } from "@atspeed/design";
import {
  BY_POSITION,
  GATE_KEYWORDS,
  gateCell,
  type InstanceDetails,
  TRI_STATES,
} from "@atspeed/design/reader";
import type { Expressions } from "./expressions.js";
import type { Signals } from "./signals.js";

const STRENGTH = /^(supply|strong|pull|weak|highz)[01]$/;

/**
 * Reads a statement such as `nand g1 (y, a, b), g2 (z, a, c);`. Returns false if it has an array, which becomes
 * single gates.
 */
export function readPrimitives(expressions: Expressions): boolean {
  const { signals } = expressions;
  const { lexer, module } = signals;
  const attributes = lexer.takeAttributes() || undefined;
  const keyword = lexer.next();

  const { start } = lexer;
  let opened = lexer.accept("(");
  if (opened && lexer.kind === "word" && STRENGTH.test(lexer.text)) {
    lexer.skipPast(")");
    opened = false;
  }
  if (!opened) lexer.delay();
  const parameters = !opened && lexer.start > start ? lexer.textFrom(start) : undefined;

  let hasArray = false;
  do {
    const { line } = lexer;
    const name = opened || lexer.is("(") ? "" : lexer.name();
    const range = name ? arrayRange(signals) : undefined;
    if (!opened) lexer.expect("(");
    opened = false;
    const terminals: number[][] = [];
    do terminals.push(readConnection(expressions));
    while (lexer.accept(","));
    lexer.expect(")");

    const firstGate = module.instanceTable.length;
    const count = range ? widthOf(range) : 1;
    module.netlist.claimBits(count > 1 ? count * terminals.length : 1, line);
    for (let offset = count - 1; offset >= 0; offset--) {
      const bits = terminals.map((terminal) => terminalBit(signals, terminal, count, offset));
      addGate(signals, keyword, range ? `${name}[${indexInBus(range, offset)}]` : name, bits, line);
    }
    if (attributes ?? parameters) describe(signals, firstGate, { attributes, parameters });
    if (range) hasArray = true;
  } while (lexer.accept(","));
  lexer.expect(";");
  return !hasArray;
}

function addGate({ module }: Signals, keyword: string, name: string, bits: number[], line: number): void {
  const table = module.instanceTable;
  const kind = GATE_KEYWORDS.get(keyword);
  const triState = kind === undefined ? TRI_STATES.get(keyword) : undefined;
  if (triState ? bits.length !== 3 : bits.length < 2) {
    const remedy = `Give it an output and ${triState ? "two inputs" : "at least one input"}`;
    throw module.netlist.error(`this ${keyword} has the wrong number of terminals`, remedy, line);
  }

  if (triState) table.addPrimitive(triState, bits, line, name);
  else if (kind === NetKind.Buf || kind === NetKind.Not) {
    // All terminals but the last are outputs.
    for (let output = 0; output < bits.length - 1; output++)
      table.addPrimitive(gateCell(kind, 1), [bits[output], bits[bits.length - 1]], line, output ? "" : name);
  } else if (kind) table.addPrimitive(gateCell(kind, bits.length - 1), bits, line, name);
}

/** What one gate of an array of `count` gets. */
function terminalBit({ lexer }: Signals, bits: number[], count: number, offset: number): number {
  if (bits.length === count) return bits[offset];
  if (bits.length === 1 || (count === 1 && bits.length > 1 && bits.every((bit) => bit < CONSTANT_BITS)))
    return bits[0];
  throw lexer.error(
    `a gate's terminal has ${bits.length} bits`,
    "Connect a single bit, or one for each gate of an array",
  );
}

function arrayRange(signals: Signals): Range | undefined {
  const range = signals.range();
  if (!range) return undefined;

  signals.module.netlist.claimBits(widthOf(range), signals.lexer.line);
  signals.module.netlist.namesMayClash = true;
  return range;
}

function readConnection(expressions: Expressions): number[] {
  const { signals } = expressions;
  const { lostValues } = signals;
  const bits = expressions.readBits();
  if (signals.lostValues > lostValues)
    signals.cannotWrite("logic with z on a pin", "Assign it to a wire first");
  if (signals.negativeNumbers.size > 0 && signals.negativeNumbers.has(bits))
    signals.cannotWrite("a negative number on a pin", "Write it without a sign, at the pin's width");
  return bits;
}

/** For the instances from `first` on. */
function describe({ module }: Signals, first: number, details: InstanceDetails): void {
  const table = module.instanceTable;
  for (let instance = first; instance < table.length; instance++) table.details.set(instance, details);
}

/** Reads a statement that instantiates a module or cell. */
export function readInstances(expressions: Expressions): void {
  const { signals } = expressions;
  const { lexer, module } = signals;
  const attributes = lexer.takeAttributes() || undefined;
  const type = module.netlist.typeName(lexer.name());
  const parameters = lexer.delay();
  do {
    const { line } = lexer;
    const name = lexer.is("(") ? "" : lexer.name();
    const range = arrayRange(signals);

    // Expressions may add gates of their own, so the instance starts only after all of them are read.
    const pins: number[] = [];
    const connected: number[][] = [];
    lexer.expect("(");
    if (!lexer.is(")")) {
      do {
        if (!lexer.accept(".")) {
          pins.push(BY_POSITION);
          connected.push(lexer.is(",") || lexer.is(")") ? [] : readConnection(expressions));
          continue;
        }
        const pin = lexer.name();
        pins.push(module.netlist.pinId(pin));
        if (lexer.accept("(")) {
          connected.push(lexer.is(")") ? [] : readConnection(expressions));
          lexer.expect(")");
        } else connected.push(signals.bitsOf(pin));
      } while (lexer.accept(","));
    }
    lexer.expect(")");

    const instance = module.instanceTable.add(type, name, line);
    pins.forEach((pin, at) => module.instanceTable.connect(instance, pin, connected[at]));
    if (attributes ?? parameters ?? range) describe(signals, instance, { attributes, parameters, range });
  } while (lexer.accept(","));
  lexer.expect(";");
}
