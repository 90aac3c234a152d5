// The standard packages, as far as they bear on behavioural code.
import { InputError } from "@atspeed/circuit";
import { lastValueOf } from "../elaborate/attributes.js";
import { defineType } from "../elaborate/declare.js";
import { type Builtin, Scope, VECTOR_ARITHMETIC } from "../elaborate/scope.js";
import { constantOf } from "../elaborate/subtypes.js";
import {
  type ArrayType,
  BIT,
  BIT_VECTOR,
  BOOLEAN,
  compatible,
  enumeration,
  INTEGER,
  isInteger,
  isLogic,
  NATURAL,
  STD_LOGIC_VECTOR,
  STD_ULOGIC,
  STD_ULOGIC_VECTOR,
  type Type,
  vectorType,
} from "../elaborate/types.js";
import type { Value } from "../elaborate/values.js";
import type { At } from "../syntax/ast.js";
import * as term from "../terms.js";
import type { Expression } from "../tree.js";
import {
  DONT_CARE,
  elementType,
  hasMetavalue,
  hasNineValues,
  isHigh,
  isKnown,
  isLow,
  level,
  X,
} from "./logic.js";
import { numberOf, sized, SYNOPSYS_CORNER, vectorOf } from "./numeric.js";
import { shifted, truth } from "./predefined.js";

function defineFunction(scope: Scope, name: string, call: Builtin["call"], hint?: Type): void {
  scope.define(name, { kind: "builtin", call, hint });
}

/** The error has no place yet: that is where the name is used. */
function defineUnsupported(scope: Scope, names: string): Scope {
  for (const name of names.split(" "))
    scope.define(name, { kind: "failed", error: new InputError(name, "") });
  return scope;
}

function lengthArgument(value: Value | undefined, at: At): number | undefined {
  const length = value && isInteger(value.type) ? Number(constantOf(value.cells[0], { at })) : -1;
  return length < 0 ? undefined : length;
}

function standard(): Scope {
  const scope = new Scope();
  const printable = (code: number): boolean => (code >= 32 && code < 127) || code >= 160;
  const characters = Array.from({ length: 256 }, (_, code) =>
    printable(code) ? `'${String.fromCharCode(code)}'` : `c${code}`,
  );
  const character = enumeration(
    "character",
    characters.with(0, "nul").with(9, "ht").with(10, "lf").with(13, "cr"),
  );
  const positive = { ...INTEGER, min: 1n };
  const severity = enumeration("severity_level", ["note", "warning", "error", "failure"]);
  const string = { ...vectorType("string", character), index: positive };
  for (const type of [BOOLEAN, BIT, character, severity, INTEGER, BIT_VECTOR, string])
    defineType(scope, type.base!.name, type);
  defineType(scope, "natural", NATURAL);
  defineType(scope, "positive", positive);
  return defineUnsupported(scope, "real time delay_length now");
}

function defineEdges(scope: Scope, type: Type): void {
  for (const [name, rises] of [
    ["rising_edge", true],
    ["falling_edge", false],
  ] as const) {
    defineFunction(scope, name, (context, [signal], at) => {
      if (signal.type.base !== type.base) return undefined;
      const [event] = context.historyOf(signal, "event", at);
      const [now] = signal.cells;
      if (type === BIT) return truth(term.and([event, rises ? now : term.not(now)]));
      const [before] = lastValueOf(context, signal, at);
      return truth(term.and([event, isHigh(rises ? now : before), isLow(rises ? before : now)]));
    });
  }
}

function stdLogic1164(): Scope {
  const scope = new Scope();
  for (const type of [STD_ULOGIC, STD_LOGIC_VECTOR, STD_ULOGIC_VECTOR])
    defineType(scope, type.base!.name, type);
  const subtypes = { std_logic: [0n, 8n], x01: [1n, 3n], x01z: [1n, 4n], ux01: [0n, 3n], ux01z: [0n, 4n] };
  for (const [name, [min, max]] of Object.entries(subtypes))
    scope.define(name, { kind: "type", type: { ...STD_ULOGIC, min, max } });
  defineEdges(scope, STD_ULOGIC);
  const conversions = {
    to_bit: BIT,
    to_bitvector: BIT_VECTOR,
    to_stdulogic: STD_ULOGIC,
    to_stdlogicvector: STD_LOGIC_VECTOR,
    to_stdulogicvector: STD_ULOGIC_VECTOR,
  };
  for (const [name, target] of Object.entries(conversions)) {
    const call: Builtin["call"] = (_, [{ type, cells }, unknownAs], at) => {
      if (type.kind !== target.kind || !isLogic(elementType(type))) return undefined;
      const convert = (cell: Expression): Expression => {
        if (!hasNineValues(type)) return level(target, cell);
        return hasNineValues(target)
          ? cell
          : term.ite(isKnown(cell), term.bit(cell, 0), term.bit(unknownAs?.cells[0] ?? term.FALSE, 0));
      };
      return {
        type: target.kind === "array" ? sized(target, cells.length, at) : target,
        cells: cells.map(convert),
      };
    };
    defineFunction(scope, name, call, hasNineValues(target) ? BIT_VECTOR : STD_LOGIC_VECTOR);
  }
  defineFunction(scope, "is_x", (_, [value]) => truth(hasMetavalue(value)));
  defineFunction(scope, "to_x01", (_, [{ type, cells }]) => {
    if (!hasNineValues(type)) return undefined;
    const range = { min: 1n, max: BigInt(cells.length), descending: false };
    const stripped = cells.map((cell) => term.ite(isKnown(cell), level(type, term.bit(cell, 0)), X));
    return { type: type.kind === "array" ? { ...type, range } : STD_ULOGIC, cells: stripped };
  });
  return scope;
}

function defineNumberTypes(scope: Scope, element: Type, synopsys: boolean): ArrayType[] {
  return ["unsigned", "signed"].map((name) => {
    const type = vectorType(name, element, { signed: name === "signed", synopsys });
    defineType(scope, name, type);
    return type;
  });
}

function numericStd(element: Type): Scope {
  const scope = new Scope();
  if (element === BIT) defineEdges(scope, BIT);
  for (const type of defineNumberTypes(scope, element, false)) {
    const { signed } = type.base!.numeric!;
    const define = (name: string, call: Builtin["call"]): void =>
      defineFunction(scope, name, (context, values, at) =>
        compatible(values[0].type, type) ? call(context, values, at) : undefined,
      );
    defineFunction(scope, `to_${type.base!.name}`, (context, [value, size], at) => {
      const length = lengthArgument(size, at);
      if (length === undefined || !isInteger(value.type)) return undefined;
      return vectorOf(type, length, context.fit(value, signed ? INTEGER : NATURAL, at).cells[0], at);
    });
    define("to_integer", (context, [value], at) => {
      const number = term.ite(hasMetavalue(value), term.FALSE, numberOf(value, signed, at));
      return context.fit({ type: INTEGER, cells: [number] }, INTEGER, at);
    });
    define("resize", (_, [{ cells }, size], at) => {
      const length = lengthArgument(size, at);
      if (length === undefined) return undefined;
      const fill = (signed && cells[0]) || level(type, term.FALSE);
      const cell = (_: unknown, index: number): Expression =>
        signed && index === 0 ? fill : (cells[cells.length - length + index] ?? fill);
      return { type: sized(type, length, at), cells: Array.from({ length }, cell) };
    });
    const shifts = {
      shift_left: "sll",
      shift_right: signed ? "sra" : "srl",
      rotate_left: "rol",
      rotate_right: "ror",
    };
    for (const [name, operator] of Object.entries(shifts)) {
      define(name, (context, [value, count], at) => {
        const cells =
          count && shifted(context, operator, value, context.fit(count, NATURAL, at).cells[0], at);
        return cells && { type: sized(type, cells.length, at), cells };
      });
    }
  }
  defineFunction(scope, "std_match", (_, [a, b]) => {
    if (!b || !hasNineValues(a.type) || !compatible(a.type, b.type)) return undefined;
    if (a.cells.length !== b.cells.length || a.cells.length === 0) return truth(term.FALSE);
    const agree = (pair: Expression[]): Expression =>
      term.or([
        ...pair.map((cell) => term.equal(cell, DONT_CARE)),
        term.and(pair.map(isLow)),
        term.and(pair.map(isHigh)),
      ]);
    return truth(term.and(a.cells.map((cell, index) => agree([cell, b.cells[index]]))));
  });
  return scope;
}

function defineConvInteger(scope: Scope, accepts: (type: Type) => boolean, signed: boolean): void {
  defineFunction(scope, "conv_integer", (context, [value], at) => {
    if (!accepts(value.type)) return undefined;
    const number = context.fit({ type: INTEGER, cells: [numberOf(value, signed, at)] }, INTEGER, at);
    return context.approximate(number, hasMetavalue(value), SYNOPSYS_CORNER, at);
  });
}

function stdLogicArith(): Scope {
  const scope = new Scope();
  const [unsigned, signed] = defineNumberTypes(scope, STD_ULOGIC, true);
  const isUnsigned = (type: Type): boolean =>
    isInteger(type) || type.base === unsigned.base || type.base === STD_ULOGIC.base;
  defineConvInteger(scope, isUnsigned, false);
  defineConvInteger(scope, ({ base }) => base === signed.base, true);
  for (const target of [unsigned, signed, STD_LOGIC_VECTOR]) {
    defineFunction(scope, `conv_${target.base!.name}`, (context, [value, size], at) => {
      const length = lengthArgument(size, at);
      if (length === undefined || !(isUnsigned(value.type) || value.type.base === signed.base))
        return undefined;
      const result = vectorOf(target, length, numberOf(value, value.type.base === signed.base, at), at);
      return context.approximate(result, hasMetavalue(value), SYNOPSYS_CORNER, at);
    });
  }
  return scope;
}

function vectorArithmetic(signed: boolean): Scope {
  const scope = new Scope();
  scope.define(VECTOR_ARITHMETIC, { kind: "numeric", numeric: { signed, synopsys: true } });
  defineConvInteger(scope, (type) => compatible(type, STD_LOGIC_VECTOR), signed);
  return scope;
}

/** Makers of the built-in packages, by `library.name`. */
export const STANDARD_PACKAGES = new Map<string, () => Scope>([
  ["std.standard", standard],
  [
    "std.textio",
    () => defineUnsupported(new Scope(), "line text read readline write writeline endfile input output"),
  ],
  ["ieee.std_logic_1164", stdLogic1164],
  ["ieee.numeric_std", () => numericStd(STD_ULOGIC)],
  ["ieee.numeric_bit", () => numericStd(BIT)],
  ["ieee.std_logic_arith", stdLogicArith],
  ["ieee.std_logic_unsigned", () => vectorArithmetic(false)],
  ["ieee.std_logic_signed", () => vectorArithmetic(true)],
  ["ieee.std_logic_textio", () => defineUnsupported(new Scope(), "hread hwrite oread owrite")],
  [
    "ieee.std_logic_misc",
    () => defineUnsupported(new Scope(), "and_reduce or_reduce xor_reduce nand_reduce nor_reduce"),
  ],
  [
    "ieee.math_real",
    () => defineUnsupported(new Scope(), "ceil floor round log log2 sqrt sin cos exp uniform math_pi"),
  ],
]);
