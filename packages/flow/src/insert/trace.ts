// The result is traced as every later job will trace it, by code that knows nothing of what was inserted.
import { findProtocol, type Protocol } from "@atspeed/scan";
import type { Insertion, SharedPins } from "@atspeed/scan-insert";
import type { RunningJob } from "../job/job.js";

interface Traced {
  readonly protocol: Protocol;
  /** The hint that it took, if any. */
  readonly scanEnables?: ReadonlyMap<string, 1>;
}

/** A shared scan enable has no name to tell it by, and may have to be pointed out. */
export function traceInserted(insertion: Insertion, shared: SharedPins | undefined, job: RunningJob): Traced {
  let traced: Traced = { protocol: findProtocol(insertion.flat) };
  const isMistaken = ({ name, role }: Protocol["scan"]["ports"][number]): boolean =>
    name === shared?.testMode && role === "scan-enable";

  if (shared && (missingFrom(traced, insertion) ?? traced.protocol.scan.ports.some(isMistaken))) {
    const scanEnables = new Map([[shared.scanEnable, 1 as const]]);
    traced = { protocol: findProtocol(insertion.flat, { scanEnables }), scanEnables };
    job.warn(
      `other commands need \`scanEnables: ${shared.scanEnable}\` to trace this design as it is meant.`,
    );
  }

  const missing = missingFrom(traced, insertion);
  if (missing) job.fail(missing);
  return traced;
}

function missingFrom({ protocol: { scan } }: Traced, { chains, mends }: Insertion): string | undefined {
  const found = scan.chains.reduce((sum, chain) => sum + chain.cells.length, 0);
  const stitched = chains.reduce((sum, length) => sum + length, 0);
  if (found < stitched)
    return `${stitched} cells were stitched, and ${found} are found on chains. \`checkChip\` says why.`;

  const controllers = mends.filter(({ kind }) => kind === "clock-controlled");
  return (scan.clockControllers?.length ?? 0) < controllers.length
    ? "a clock controller was inserted, and tracing does not find it. Tests would need a fast tester."
    : undefined;
}
