// The packages that are built in. Each has the names of all revisions of the language up to 2008.
import type { Scope } from "../elaborate/scope.js";
import { BIT, STD_ULOGIC } from "../elaborate/types.js";
import type { Declaration } from "../syntax/ast.js";
import { PackageBuilder } from "./builder.js";
import { numeric, numericBitUnsigned, numericStdUnsigned } from "./numeric.js";
import { env, mathReal, standard, textio } from "./standard.js";
import { stdLogic1164, stdLogicMisc, stdLogicTextio } from "./std-logic.js";
import { stdLogicArith, vectorArithmetic } from "./synopsys.js";

const CONTENTS = new Map<string, (builder: PackageBuilder) => void>([
  ["std.standard", standard],
  ["std.textio", textio],
  ["std.env", env],
  ["ieee.std_logic_1164", stdLogic1164],
  ["ieee.numeric_std", (builder) => numeric(builder, STD_ULOGIC)],
  ["ieee.numeric_bit", (builder) => numeric(builder, BIT)],
  ["ieee.numeric_std_unsigned", numericStdUnsigned],
  ["ieee.numeric_bit_unsigned", numericBitUnsigned],
  ["ieee.math_real", mathReal],
  ["ieee.std_logic_arith", stdLogicArith],
  ["ieee.std_logic_unsigned", (builder) => vectorArithmetic(builder, false)],
  ["ieee.std_logic_signed", (builder) => vectorArithmetic(builder, true)],
  ["ieee.std_logic_misc", stdLogicMisc],
  ["ieee.std_logic_textio", stdLogicTextio],
]);

const built = new Map<string, Scope>();

/** By `library.name`. */
export function standardPackage(name: string): Scope | undefined {
  const fill = CONTENTS.get(name);
  if (fill && !built.has(name)) {
    const builder = new PackageBuilder();
    fill(builder);
    built.set(name, builder.scope);
  }
  return built.get(name);
}

function using(...packages: string[]): Declaration[] {
  const at = { line: 1 };
  return [
    { kind: "library", name: "ieee", at },
    ...packages.map((name): Declaration => ({ kind: "use", name, path: ["ieee", name, "all"], at })),
  ];
}

export const STANDARD_CONTEXTS = new Map([
  ["ieee.ieee_std_context", using("std_logic_1164", "numeric_std")],
  ["ieee.ieee_bit_context", using("numeric_bit")],
]);
