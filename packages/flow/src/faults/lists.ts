// The lists of faults that a result can give, and what can be known of them before the work.
import { InputError } from "@atspeed/circuit";
import { countPaths } from "@atspeed/pathsets";
import type { Request } from "./model.js";

const MOST_STATUS_ROWS = 50_000_000n;

export function checkStatusRows(rows: bigint): void {
  if (rows <= MOST_STATUS_ROWS) return;
  throw new InputError(
    `the status list would have ${rows} rows, and the limit is ${MOST_STATUS_ROWS}`,
    "Leave out `statusCsv`, or choose paths with `paths`",
  );
}

export function noStatusList(model: string): InputError {
  return new InputError(`the ${model} model gives no status list here`, "Leave out `statusCsv`");
}

export function noSignoffList(): InputError {
  return new InputError(
    "only transition and stuck-at tests of a cell netlist have a sign-off list",
    "Use `statusCsv`",
  );
}

/** `isAboutAll` says that the job is about every fault, unless the option `paths` lists some. */
export function checkLists({ chip, model, options }: Request, isAboutAll: boolean): void {
  const { lists = [], paths } = options;
  const isLineModel = model === "transition" || model === "stuck-at";
  if (lists.includes("signoffCsv") && !(isLineModel && chip.circuit.cells)) throw noSignoffList();
  if (!lists.includes("statusCsv")) return;

  // iddt-path has at least these faults, and always lists all that it is about.
  const listsAll = model === "iddt-path" ? options.longest === undefined : model === "path" && isAboutAll;
  if (listsAll && paths === undefined) checkStatusRows(2n * countPaths(chip.circuit));
}
