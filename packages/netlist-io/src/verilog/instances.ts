import { NetKind } from "@atspeed/circuit";
import { BY_POSITION, CONSTANT_BITS, GATE_KEYWORDS, gateCell, TRI_STATES } from "@atspeed/design";
import type { Expressions } from "./expressions.js";
import type { Lexer } from "./lexer.js";

const STRENGTH = /^(supply|strong|pull|weak|highz)[01]$/;

/** Skips `#5`, `#(1, 2)` or a list of parameters, if one follows. */
export function skipDelay(lexer: Lexer): void {
  if (!lexer.accept("#")) return;
  if (lexer.accept("(")) lexer.skipPast(")", "(");
  else lexer.next();
}

/** Reads a statement such as `nand g1 (y, a, b), g2 (z, a, c);`. */
export function readPrimitives(expressions: Expressions): void {
  const { lexer, module } = expressions.signals;
  const keyword = lexer.next();
  const kind = GATE_KEYWORDS.get(keyword);
  let opened = lexer.accept("(");
  if (opened && lexer.kind === "word" && STRENGTH.test(lexer.text)) {
    lexer.skipPast(")");
    opened = false;
  }
  if (!opened) skipDelay(lexer);
  do {
    const { line } = lexer;
    const name = opened || lexer.is("(") ? "" : instanceName(lexer);
    if (!opened) lexer.expect("(");
    opened = false;
    const bits = [];
    do bits.push(terminal(expressions));
    while (lexer.accept(","));
    lexer.expect(")");

    const triState = kind === undefined ? TRI_STATES.get(keyword) : undefined;
    if (triState ? bits.length !== 3 : bits.length < 2) {
      const remedy = `Give it an output and ${triState ? "two inputs" : "at least one input"}`;
      throw module.netlist.error(`this ${keyword} has the wrong number of terminals`, remedy, line);
    }
    if (triState) module.addCell(triState, bits, line, name);
    else if (kind === NetKind.Buf || kind === NetKind.Not) {
      // All terminals but the last are outputs.
      for (let output = 0; output < bits.length - 1; output++) {
        module.addCell(gateCell(kind, 1), [bits[output], bits[bits.length - 1]], line, output ? "" : name);
      }
    } else if (kind) module.addCell(gateCell(kind, bits.length - 1), bits, line, name);
  } while (lexer.accept(","));
  lexer.expect(";");
}

function terminal(expressions: Expressions): number {
  const bits = expressions.readBits();
  if (bits.length === 1 || (bits.length > 1 && bits.every((bit) => bit < CONSTANT_BITS))) return bits[0];
  throw expressions.signals.lexer.error(`a gate's terminal has ${bits.length} bits`, "Connect a single bit");
}

function instanceName(lexer: Lexer): string {
  const name = lexer.name();
  if (lexer.is("[")) throw lexer.error("arrays of instances are not read", "Write one instance per bit");
  return name;
}

/** Reads a statement that instantiates a module or cell. */
export function readInstances(expressions: Expressions): void {
  const { lexer, module } = expressions.signals;
  const type = lexer.name();
  skipDelay(lexer);
  do {
    const { line } = lexer;
    const name = lexer.is("(") ? "" : instanceName(lexer);
    // Expressions may add gates of their own, so the instance starts only after all of them are read.
    const pins: number[] = [];
    const connected: number[][] = [];
    lexer.expect("(");
    if (!lexer.is(")")) {
      do {
        if (!lexer.accept(".")) {
          pins.push(BY_POSITION);
          connected.push(lexer.is(",") || lexer.is(")") ? [] : expressions.readBits());
          continue;
        }
        const pin = lexer.name();
        pins.push(module.netlist.pinId(pin));
        if (lexer.accept("(")) {
          connected.push(lexer.is(")") ? [] : expressions.readBits());
          lexer.expect(")");
        } else connected.push(expressions.signals.bitsOf(pin));
      } while (lexer.accept(","));
    }
    lexer.expect(")");
    module.addInstance(type, name, line);
    pins.forEach((pin, at) => module.connect(pin, connected[at]));
  } while (lexer.accept(","));
  lexer.expect(";");
}
