// The packages of the library std, and math_real.
import {
  BIT,
  BIT_VECTOR,
  BOOLEAN,
  enumeration,
  INTEGER,
  NATURAL,
  numberType,
  REAL,
  vectorType,
} from "../elaborate/types.js";
import { and, constant, not } from "../terms.js";
import type { PackageBuilder } from "./builder.js";
import { truth } from "./logic.js";
import { realOf, realValue, round } from "./real.js";

const CONTROLS =
  "nul soh stx etx eot enq ack bel bs ht lf vt ff cr so si dle dc1 dc2 dc3 dc4 nak syn etb can em sub esc fsp gsp rsp usp".split(
    " ",
  );

function characterName(code: number): string {
  if (code >= 127 && code < 160) return code === 127 ? "del" : `c${code}`;
  return CONTROLS[code] ?? `'${String.fromCharCode(code)}'`;
}

const CHARACTER = enumeration(
  "character",
  Array.from({ length: 256 }, (_, code) => characterName(code)),
);
const POSITIVE = { ...INTEGER, min: 1n };
const TIME = numberType({ name: "time", number: "physical" }, 64);
export const STRING = vectorType("string", CHARACTER, POSITIVE);

/** Each unit, as a multiple of the one before. */
const TIME_UNITS = { fs: 1n, ps: 1000n, ns: 1000n, us: 1000n, ms: 1000n, sec: 1000n, min: 60n, hr: 60n };

export const TO_STRING =
  "to_string to_bstring to_binary_string to_ostring to_octal_string to_hstring to_hex_string";
export const READS = "read bread binary_read oread octal_read hread hex_read";
export const WRITES = "write bwrite binary_write owrite octal_write hwrite hex_write";

export function standard(builder: PackageBuilder): void {
  const enumerations = {
    severity_level: "note warning error failure",
    file_open_kind: "read_mode write_mode append_mode",
    file_open_status: "open_ok status_error name_error mode_error",
  };
  for (const [name, literals] of Object.entries(enumerations))
    builder.type(enumeration(name, literals.split(" ")));
  for (const type of [BOOLEAN, BIT, CHARACTER, INTEGER, REAL, TIME, BIT_VECTOR, STRING]) builder.type(type);
  for (const element of [BOOLEAN, INTEGER, REAL, TIME])
    builder.type(vectorType(`${element.base.name}_vector`, element));
  builder.subtype("natural", NATURAL);
  builder.subtype("positive", POSITIVE);
  builder.subtype("delay_length", { ...TIME, min: 0n });

  let femtoseconds = 1n;
  for (const [unit, factor] of Object.entries(TIME_UNITS))
    builder.constant(unit, { type: TIME, cells: [constant((femtoseconds *= factor))] });

  for (const s of [BIT, BOOLEAN]) {
    builder.function("rising_edge falling_edge", { s }, BOOLEAN, ([signal], { context, name, at }) => {
      const [[event], [now]] = [context.historyOf(signal, "event", at), signal.cells];
      return truth(and([event, name === "rising_edge" ? now : not(now)]));
    });
  }
  // Those of scalars are predefined for each type. The subprograms of files and pointers come with their types.
  builder.opaque(`minimum maximum now ${TO_STRING} file_open endfile read`);
  builder.opaque("file_close flush deallocate write", true);
}

export function textio(builder: PackageBuilder): void {
  builder.failed("line text input output");
  builder.type(enumeration("side", ["right", "left"]));
  builder.subtype("width", NATURAL);
  builder.opaque(`readline justify sread string_read ${READS}`);
  builder.opaque(`writeline tee swrite string_write ${WRITES}`, true);
}

export function env(builder: PackageBuilder): void {
  builder.opaque("stop finish resolution_limit");
}

const CONSTANTS = {
  e: Math.E,
  "1_over_e": 1 / Math.E,
  pi: Math.PI,
  "2_pi": 2 * Math.PI,
  "1_over_pi": 1 / Math.PI,
  pi_over_2: Math.PI / 2,
  pi_over_3: Math.PI / 3,
  pi_over_4: Math.PI / 4,
  "3_pi_over_2": 1.5 * Math.PI,
  log_of_2: Math.LN2,
  log_of_10: Math.LN10,
  log2_of_e: Math.LOG2E,
  log10_of_e: Math.LOG10E,
  sqrt_2: Math.SQRT2,
  "1_over_sqrt_2": Math.SQRT1_2,
  sqrt_pi: Math.sqrt(Math.PI),
  deg_to_rad: Math.PI / 180,
  rad_to_deg: 180 / Math.PI,
};

const OF_ONE = {
  sign: Math.sign,
  ceil: Math.ceil,
  floor: Math.floor,
  round,
  trunc: Math.trunc,
  sqrt: Math.sqrt,
  cbrt: Math.cbrt,
  exp: Math.exp,
  log: Math.log,
  log2: Math.log2,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  arcsin: Math.asin,
  arccos: Math.acos,
  arctan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  arcsinh: Math.asinh,
  arccosh: Math.acosh,
  arctanh: Math.atanh,
};

export function mathReal(builder: PackageBuilder): void {
  const define = (
    name: string,
    parameters: Parameters<PackageBuilder["function"]>[1],
    compute: (...numbers: number[]) => number,
  ): void =>
    builder.function(name, parameters, REAL, (values, { at }) =>
      realValue(REAL, compute(...values.map((value) => realOf(value, at))), at),
    );

  for (const [name, number] of Object.entries(CONSTANTS))
    builder.constant(`math_${name}`, realValue(REAL, number));
  for (const [name, compute] of Object.entries(OF_ONE)) define(name, { x: REAL }, compute);
  define("realmax", { x: REAL, y: REAL }, Math.max);
  define("realmin", { x: REAL, y: REAL }, Math.min);
  define("log", { x: REAL, base: REAL }, (x, base) => Math.log(x) / Math.log(base));
  define("arctan", { y: REAL, x: REAL }, Math.atan2);
  define('"mod"', { x: REAL, y: REAL }, (x, y) => x - y * Math.floor(x / y));
  for (const x of [INTEGER, REAL]) define('"**"', { x, y: REAL }, Math.pow);
  builder.opaque("uniform");
}
