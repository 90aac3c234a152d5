export type { IddtBudgets } from "./budgets.js";
export * from "./faults/index.js";
export * from "./waveform/index.js";
