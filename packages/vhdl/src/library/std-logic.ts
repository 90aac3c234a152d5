// std_logic_1164, with the additions of VHDL-2008, and the reductions of std_logic_misc.
import {
  type ArrayType,
  BIT,
  BIT_VECTOR,
  BOOLEAN,
  INTEGER,
  LOGIC_VECTOR,
  sized,
  STD_LOGIC_VECTOR,
  STD_ULOGIC,
  type Type,
} from "../elaborate/types.js";
import type { Value } from "../elaborate/values.js";
import { Unmodelled } from "../limits.js";
import * as term from "../terms.js";
import type { Expression } from "../tree.js";
import type { PackageBuilder } from "./builder.js";
import {
  gateCells,
  hasMetavalue,
  hasNineValues,
  isHigh,
  isKnown,
  isLow,
  lastValueOf,
  level,
  matchCell,
  negate,
  reduced,
  stripped,
  truth,
  U,
} from "./logic.js";
import { relate } from "./predefined.js";
import { GATES } from "./profiles.js";
import { shifted } from "./shifts.js";
import { READS, TO_STRING, WRITES } from "./standard.js";

const Z = term.constant(4);
const ZERO = level(STD_ULOGIC, term.FALSE);
const SUBTYPES = { std_logic: [0n, 8n], x01: [1n, 3n], x01z: [1n, 4n], ux01: [0n, 3n], ux01z: [0n, 4n] };

export const logic = (cell: Expression): Value => ({ type: STD_ULOGIC, cells: [cell] });

/** The standard packages renumber their results, each in its own way. */
type Numbering = (cells: readonly Expression[]) => Value;

export function fromOne(type: ArrayType): Numbering {
  return (cells) => ({
    type: { ...type, range: { min: 1n, max: BigInt(cells.length), descending: false } },
    cells,
  });
}

export function downToZero(type: ArrayType): Numbering {
  return (cells) => ({ type: sized(type, cells.length), cells });
}

/** The logical operators on a type of vectors. Those with one element as an operand number their result as for a plain vector. */
export function defineGates(builder: PackageBuilder, type: ArrayType, numbered: Numbering): void {
  const { element } = type;
  builder.operator("not", [type], type, (values, { name, at }) => numbered(gateCells(name, values, at)));
  builder.operator(GATES, [type, type], type, (values, { name, at }) =>
    numbered(gateCells(name, values, at)),
  );
  builder.operator(GATES, [type], element, ([vector], { name }) => reduced(name, vector));

  for (const operands of [
    [type, element],
    [element, type],
  ]) {
    builder.operator(GATES, operands, type, (values, { name, at }) => {
      const cells = gateCells(name, values, at);
      return hasNineValues(type)
        ? fromOne(type)(cells)
        : { type: values[operands.indexOf(type)].type, cells };
    });
  }
}

/** `is_x`, `to_01` and the strength strippers, for std_ulogic or a vector of it. */
export function defineStrippers(builder: PackageBuilder, type: Type, numbered: Numbering): void {
  const kept: Record<string, Expression | undefined> = { to_x01z: Z, to_ux01: U };
  builder.function("to_x01 to_x01z to_ux01", { s: type }, type, ([{ cells }], { name }) =>
    numbered(
      cells.map((cell) =>
        kept[name] ? term.ite(term.equal(cell, kept[name]), cell, stripped(cell)) : stripped(cell),
      ),
    ),
  );
  builder.function("is_x", { s: type }, BOOLEAN, ([value]) => truth(hasMetavalue(value)));
  builder.function("to_01", { s: type, "xmap?": STD_ULOGIC }, type, ([value, xmap]) => {
    const isUnknown = hasMetavalue(value);
    const cells = value.cells.map((cell) =>
      term.ite(isUnknown, xmap?.cells[0] ?? ZERO, level(type, term.bit(cell, 0))),
    );
    return type.kind === "array" ? downToZero(type)(cells) : logic(cells[0]);
  });
}

function defineScalars(builder: PackageBuilder): void {
  const pair = [STD_ULOGIC, STD_ULOGIC];
  builder.operator("not", [STD_ULOGIC], STD_ULOGIC, (values, { name, at }) =>
    logic(gateCells(name, values, at)[0]),
  );
  builder.operator(GATES, pair, STD_ULOGIC, (values, { name, at }) => logic(gateCells(name, values, at)[0]));
  builder.operator("??", [STD_ULOGIC], BOOLEAN, ([{ cells }]) => truth(isHigh(cells[0])));
  builder.operator("?< ?<= ?> ?>=", pair, STD_ULOGIC, (values, { context, name, at }) => {
    const [a, b] = values.map(({ cells }) => term.bit(cells[0], 0));
    const result = logic(level(STD_ULOGIC, relate(name.slice(1), a, b, term.equal, term.less)!));
    return context.approximate(
      result,
      term.or(values.map(hasMetavalue)),
      `"${name}" may meet a metavalue`,
      at,
    );
  });
  builder.function(
    "rising_edge falling_edge",
    { s: STD_ULOGIC },
    BOOLEAN,
    ([signal], { context, name, at }) => {
      const [[event], [before], [now]] = [
        context.historyOf(signal, "event", at),
        lastValueOf(context, signal, at),
        signal.cells,
      ];
      const [low, high] = name === "rising_edge" ? [before, now] : [now, before];
      return truth(term.and([event, isHigh(high), isLow(low)]));
    },
  );
  defineStrippers(builder, STD_ULOGIC, ([cell]) => logic(cell));
}

function defineConversions(builder: PackageBuilder): void {
  const bitsOf = ([{ cells }, xmap]: Value[]): Expression[] =>
    cells.map((cell) => term.ite(isKnown(cell), term.bit(cell, 0), xmap?.cells[0] ?? term.FALSE));
  const levelsOf = ({ cells }: Value): Expression[] => cells.map((cell) => level(STD_ULOGIC, cell));

  builder.function("to_bit", { s: STD_ULOGIC, "xmap?": BIT }, BIT, (values) => ({
    type: BIT,
    cells: bitsOf(values),
  }));
  builder.function(
    "to_bitvector to_bit_vector to_bv",
    { s: LOGIC_VECTOR, "xmap?": BIT },
    BIT_VECTOR,
    (values) => downToZero(BIT_VECTOR)(bitsOf(values)),
  );
  builder.function("to_stdulogic to_x01 to_x01z to_ux01", { b: BIT }, STD_ULOGIC, ([bit]) =>
    logic(levelsOf(bit)[0]),
  );
  builder.function("to_x01 to_x01z to_ux01", { b: BIT_VECTOR }, LOGIC_VECTOR, ([bits]) =>
    fromOne(LOGIC_VECTOR)(levelsOf(bits)),
  );

  const toVector =
    "to_stdlogicvector to_std_logic_vector to_slv to_stdulogicvector to_std_ulogic_vector to_sulv";
  builder.function(toVector, { b: BIT_VECTOR }, LOGIC_VECTOR, ([bits]) =>
    downToZero(LOGIC_VECTOR)(levelsOf(bits)),
  );
  builder.function(toVector, { s: LOGIC_VECTOR }, LOGIC_VECTOR, ([{ cells }]) =>
    downToZero(LOGIC_VECTOR)(cells),
  );
}

function defineMatching(builder: PackageBuilder): void {
  for (const type of [STD_ULOGIC, LOGIC_VECTOR]) {
    builder.operator("?= ?/=", [type, type], STD_ULOGIC, ([a, b], { name, at }) => {
      if (a.cells.length !== b.cells.length)
        throw new Unmodelled(`the operands of "${name}" differ in length`, at);
      const [all] = reduced("and", {
        type,
        cells: a.cells.map((cell, index) => matchCell(cell, b.cells[index])),
      }).cells;
      return logic(name === "?=" ? all : negate(STD_ULOGIC, all));
    });
  }
}

export function stdLogic1164(builder: PackageBuilder): void {
  builder.type(STD_ULOGIC);
  builder.type({ ...LOGIC_VECTOR, flavour: "unresolved" });
  builder.subtype("std_logic_vector", STD_LOGIC_VECTOR);
  for (const [name, [min, max]] of Object.entries(SUBTYPES))
    builder.subtype(name, { ...STD_ULOGIC, min, max });

  defineScalars(builder);
  defineConversions(builder);
  const numbered = fromOne(LOGIC_VECTOR);
  defineGates(builder, LOGIC_VECTOR, numbered);
  defineStrippers(builder, LOGIC_VECTOR, numbered);
  builder.operator("sll srl rol ror", [LOGIC_VECTOR, INTEGER], LOGIC_VECTOR, ([{ cells }, count], use) =>
    numbered(shifted(cells, count.cells[0], { movingLeft: ZERO, movingRight: ZERO }, use)),
  );
  builder.implicitly(() => defineMatching(builder));
  builder.opaque(`resolved ${TO_STRING} ${READS}`);
  builder.opaque(WRITES, true);
}

export function stdLogicMisc(builder: PackageBuilder): void {
  const names = GATES.split(" ")
    .map((gate) => `${gate}_reduce`)
    .join(" ");
  builder.function(names, { arg: LOGIC_VECTOR }, STD_ULOGIC, ([vector], { name }) =>
    reduced(name.split("_")[0], vector),
  );
  builder.failed("strength minomax");
  builder.opaque(
    "strength_map strength_map_z drive sense std_logic_vectortobit_vector std_ulogic_vectortobit_vector std_ulogictobit",
  );
  builder.opaque("fun_buf3s fun_buf3sl fun_mux2x1 fun_maj23 fun_wiredx");
}

export function stdLogicTextio(builder: PackageBuilder): void {
  builder.opaque(READS);
  builder.opaque(WRITES, true);
}
