import type { Violation } from "@atspeed/scan";
import { counted, quote } from "@atspeed/text";
import type { Chip } from "../chip/chip.js";

/** Where the chains of a protocol file are not those of the netlist. */
export function declaredChainViolations({ declaredChains = [], protocol }: Chip): Violation[] {
  const unmatched = new Set(protocol?.scan.chains);
  const violations: Violation[] = [];
  const report = (instance: string, message: string): void => {
    const remedy = "Give the `protocol` that was written with this netlist, or mend the chain";
    violations.push({ rule: "protocol", severity: "error", instance, message, remedy, faults: 0 });
  };

  for (const { name, scanIn, scanOut, length } of declaredChains) {
    const traced = [...unmatched].find((chain) => chain.scanIn === scanIn || chain.scanOut === scanOut);
    const declared = `the protocol declares a chain from ${quote(scanIn ?? "")} to ${quote(scanOut ?? "")}`;
    if (!traced) {
      report(name, `${declared}, and none works there`);
      continue;
    }

    unmatched.delete(traced);
    if (traced.scanIn !== (scanIn ?? traced.scanIn) || traced.scanOut !== (scanOut ?? traced.scanOut))
      report(
        name,
        `${declared}, and the netlist's runs from ${quote(traced.scanIn)} to ${quote(traced.scanOut)}`,
      );
    else if (length !== undefined && length !== traced.cells.length)
      report(
        name,
        `${declared} with ${counted(length, "cell")}, and the netlist's has ${traced.cells.length}`,
      );
  }

  for (const { scanIn, scanOut } of declaredChains.length > 0 ? unmatched : [])
    report(scanIn, `the protocol does not declare the chain from ${quote(scanIn)} to ${quote(scanOut)}`);
  return violations;
}
