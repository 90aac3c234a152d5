// Release 0.1 found fewer chains, and assumed full scan where it found none. What it wrote for such a chip is about
// another circuit than the one that the chains give.
import { parseNames, sourceNames, versionIn } from "./patterns/header.js";
import { stilName } from "./stil/names.js";
import type { TestedDesign } from "./tester/wiring.js";

export const FIRST_STIL_SOURCE = '"atspeed STIL 1"';

/**
 * Whether a file that atspeed wrote takes no notice of this design's chains: it sets a source that the circuit lacks,
 * reads a scan output as data, or shifts through a port that is made up. `undefined` if `start` is too little of the file to tell.
 */
export function ignoresChains(start: string, { circuit, scan }: TestedDesign): boolean | undefined {
  const head = start.slice(0, 1 << 12);
  if (head.includes(`Source ${FIRST_STIL_SOURCE};`)) {
    const scanIn = /"([^"\n]*)" In(?:Out)? \{ ScanIn; \}|\bSignalGroups \{/.exec(start);
    if (!scanIn) return undefined;
    return scanIn[1] !== undefined && !scan?.ports.some(({ name }) => stilName(name) === scanIn[1]);
  }
  if (versionIn(head.split(/[\r\n]/, 1)[0]) !== "1") return false;

  const [, inputs, outputs = ""] = /^inputs(.*)[\r\n]+(?:outputs(.*)[\r\n]|[01x])/m.exec(start) ?? [];
  if (inputs === undefined) return undefined;
  const sources = new Set(sourceNames(circuit));
  const scanOuts = new Set(scan?.ports.filter(({ role }) => role === "scan-out").map(({ name }) => name));
  try {
    // A flip-flop goes by its output net, which may be the scan output.
    const readsScanOut = parseNames(outputs, {}).some((name) => scanOuts.has(name) && !sources.has(name));
    return readsScanOut || parseNames(inputs, {}).some((name) => !sources.has(name));
  } catch {
    // The reader will say what is wrong with the line, and where.
    return false;
  }
}
