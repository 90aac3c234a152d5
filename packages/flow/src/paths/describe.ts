import type { Condition, DecidedPath } from "@atspeed/atpg-pdf";
import type { Circuit } from "@atspeed/circuit";
import type { CircuitNames } from "@atspeed/netlist-io";

interface NamedCondition extends Pick<Condition, "need" | "value"> {
  readonly net: string;
  readonly gate?: string;
}

/** A path by the names of its pins. */
export interface NamedPath extends Pick<DecidedPath, "length" | "status" | "robust" | "excepted"> {
  readonly pins: readonly string[];
  readonly launch: "rise" | "fall";
  readonly slack?: number;
  readonly conflict?: readonly NamedCondition[];
}

/** A sum of delays without the noise of binary fractions. */
export function tidy(length: number): number {
  return Number(length.toPrecision(12));
}

export function namePath(
  circuit: Circuit,
  names: CircuitNames,
  path: DecidedPath,
  period?: number,
): NamedPath {
  const { fault, length, status, robust, excepted } = path;
  const conflict = path.conflict?.map(({ net, gate, need, value }) => ({
    net: circuit.netNames[net],
    gate: gate === undefined ? undefined : names.net(gate),
    need,
    value,
  }));
  const slack = period === undefined || excepted ? undefined : Number((period - length).toFixed(9));
  return {
    pins: names.path(fault),
    launch: fault.rising ? "rise" : "fall",
    length: tidy(length),
    slack,
    status,
    robust,
    excepted,
    conflict,
  };
}

function inWords({ net, gate, need, value }: NamedCondition): string {
  if (need === "rise" || need === "fall") return `${net} ${need}s`;
  if (need === "steady") return `${net} stays ${value ?? "steady"} at ${gate}`;
  return `${net} ends ${value ?? "on a known value"} at ${gate}${need === "final" ? "" : ", steadily unless the path does too"}`;
}

export function reasonInWords(conflict: readonly NamedCondition[]): string {
  if (conflict.length === 0) return "its endpoint is masked";
  return `${conflict.length === 1 ? "impossible" : "impossible together"}: ${conflict.map(inWords).join("; ")}`;
}
