import { combine, type Formula, input, notIf } from "@atspeed/design/logic";

/** A cover as the two levels that it is written in. Only a parity function becomes one gate instead. */
export function formulaOfCover(rows: readonly string[], inputs: readonly number[]): Formula {
  const parity =
    inputs.length > 1 && rows.length === 2 ** (inputs.length - 1) ? commonParity(rows) : undefined;
  if (parity !== undefined) return notIf(parity === 0, combine("xor", inputs.map(input)));
  const products = rows.map((row) =>
    combine(
      "and",
      inputs.flatMap((bit, at) => (row[at] === "-" ? [] : [notIf(row[at] === "0", input(bit))])),
    ),
  );
  return combine("or", products);
}

function commonParity(rows: readonly string[]): number | undefined {
  const parities = new Set(rows.map((row) => (row.includes("-") ? -1 : row.replaceAll("0", "").length % 2)));
  const [parity] = parities;
  return parities.size === 1 && parity >= 0 && new Set(rows).size === rows.length ? parity : undefined;
}
