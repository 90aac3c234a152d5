// Each engine keeps its budgets and tuning constants in one table, and has one option that overrides entries of it.
import { InputError } from "./errors.js";

type Effort = "low" | "normal" | "high";
type BudgetTable = Readonly<Record<string, number | Readonly<Record<Effort, number>>>>;

/** The entries of a table, as they stand for one run. */
export type Budgets<Table> = { readonly [Name in keyof Table]: number };

/** `option` is the name under which the caller gave `overrides`. Where a table has a whole number, so must they. */
export function resolveBudgets<Table extends BudgetTable>(
  table: Table,
  option: string,
  overrides: Partial<Budgets<Table>> = {},
  effort: Effort = "normal",
): Budgets<Table> {
  const budgets: Record<string, number> = {};
  for (const [name, entry] of Object.entries(table))
    budgets[name] = typeof entry === "number" ? entry : entry[effort];

  for (const [name, value] of Object.entries<number | undefined>(overrides)) {
    if (!Object.hasOwn(table, name))
      throw new InputError(`${option} has no entry "${name}"`, `Use one of ${Object.keys(table).join(", ")}`);
    if (value === undefined) continue;

    const isWhole = Number.isInteger(budgets[name]);
    if (!(isWhole ? Number.isInteger(value) : Number.isFinite(value)) || value <= 0) {
      const remedy = `Give a ${isWhole ? "whole number" : "number"} above 0`;
      throw new InputError(`${option}.${name} cannot be ${String(value)}`, remedy);
    }
    budgets[name] = value;
  }
  return budgets as Budgets<Table>;
}
