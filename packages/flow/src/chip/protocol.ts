// A protocol file, as options for tracing the chip.
import { locate } from "@atspeed/circuit";
import type { Design, ParseOptions } from "@atspeed/netlist-io";
import type { TestProtocol } from "@atspeed/pattern-io";
import { declaredChainViolations } from "../check/declared.js";
import { contentOf, fileOf, type Input } from "../job/input.js";
import type { RunningJob } from "../job/job.js";

export interface DeclaredProtocol extends TestProtocol {
  readonly file?: string;
}

/** Its reader brings the simulators along, so it loads only when it is needed. */
export async function readProtocol(input: Input): Promise<DeclaredProtocol> {
  const { parseProtocol } = await import("@atspeed/pattern-io");
  const file = fileOf(input);
  return { ...parseProtocol(contentOf(input), { file }), file };
}

/** The user's own options win: a list replaces the file's, and a port that the user gives a role loses the file's. */
export function withProtocol(given: ParseOptions, { options: declared }: TestProtocol): ParseOptions {
  const roles = ["resets", "scanEnables", "ties"] as const;
  const named = new Set([
    ...(given.clocks ?? []),
    ...roles.flatMap((role) => [...(given[role]?.keys() ?? [])]),
  ]);
  const [resets, scanEnables, ties] = roles.map((role) => {
    const levels = [...(declared[role] ?? [])]
      .filter(([port]) => !named.has(port))
      .concat([...(given[role] ?? [])]);
    return levels.length > 0 ? new Map(levels) : undefined;
  });

  return {
    ...given,
    resets,
    scanEnables,
    ties,
    clocks: given.clocks ?? declared.clocks?.filter((port) => !named.has(port)),
    scanIns: given.scanIns ?? declared.scanIns,
    scanOuts: given.scanOuts ?? declared.scanOuts,
    rests: declared.rests,
    setup: declared.setup,
  };
}

/** The tests are made for the chains that are traced, so the user must know if those are not the file's. */
export function checkDeclaredChains(
  { chains, file }: DeclaredProtocol,
  design: Design,
  job: RunningJob,
): void {
  const [first, ...others] = declaredChainViolations({ ...design, declaredChains: chains });
  if (!first) return;
  const more = others.length > 0 ? `, and ${others.length} more chains differ` : "";
  job.warn(`${locate({ file })}${first.message}${more}. The traced chains are used.`);
}
