import { Option } from "commander";
import type { FlagGroup } from "../faults/model.js";
import { fraction } from "../frame/values.js";

export interface PageFlags {
  readonly report?: string;
}

export function reportOption(): Option {
  return new Option("--report <file>", "write the result as one HTML page that works offline");
}

export interface ReportFlags extends PageFlags {
  readonly statusCsv?: string;
  readonly minCoverage?: number;
}

export const reportFlags: FlagGroup = {
  heading: "Reports and checks",
  options(command) {
    const list = new Option("--status-csv <file>", "write each fault and its status as CSV");
    if (command === "classify") return [reportOption(), list];
    const coverage = command === "atpg" ? "test coverage" : "fault coverage";
    const check = new Option(
      "--min-coverage <fraction>",
      `exit with status 1 if ${coverage} is lower: 0.95 or 95%`,
    );
    return [reportOption(), list, check.argParser(fraction)];
  },
};
