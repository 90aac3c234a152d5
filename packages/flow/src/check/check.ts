import { counted } from "@atspeed/text";
import type { Chip } from "../chip/chip.js";
import { JOB_OPTIONS, type JobOptions, type Result, startJob } from "../job/job.js";
import { checkOptions } from "../job/options.js";
import { asWritten } from "../job/summary.js";
import { scanSections } from "../report/scan-sections.js";
import { chainTestViolations } from "./chain-test.js";
import { declaredChainViolations } from "./declared.js";
import { type CheckFindings, protocolFindings, tracedViolations, worstFirst } from "./findings.js";
import { checkSummary, nextStep, protocolSection } from "./summary.js";

/** Each error among the violations is a failed check. */
export interface ChipCheck extends CheckFindings, Result {}

export function checkChip(chip: Chip, options: JobOptions = {}): Promise<ChipCheck> {
  return new Promise((resolve) => resolve(check(chip, options)));
}

function check(chip: Chip, options: JobOptions): ChipCheck {
  checkOptions("checkChip", options, JOB_OPTIONS);
  const job = startJob(options);

  const protocol = protocolFindings(chip);
  const simulated = chainTestViolations(chip, options.signal);
  const violations = worstFirst([...simulated, ...declaredChainViolations(chip), ...tracedViolations(chip)]);
  const findings = {
    ...protocol,
    confirmed: protocol.chains.length > 0 && simulated.every(({ severity }) => severity !== "error"),
    violations,
  };

  const errors = violations.filter(({ severity }) => severity === "error").length;
  if (errors > 0) job.fail(`the scan check found ${counted(errors, "error")}`);
  return {
    ...findings,
    ...job.end(),
    summary: (reword) => checkSummary(chip, findings, reword),
    page: (reword = asWritten) => ({
      title: `${chip.circuit.name}: scan check`,
      sections: [protocolSection(findings), ...scanSections(chip, violations, reword)].filter(
        (section) => !!section,
      ),
      tables: [nextStep(chip, findings)],
    }),
  };
}
