import { type Circuit, isXor } from "@atspeed/circuit";
import { deMorgan, expandXor, resubstitute, type Step, substitute, toRgn } from "@atspeed/transforms";

export const TRANSFORMS = ["rgn", "de-morgan", "resubstitute", "substitute", "expand-xor"] as const;

export type TransformName = (typeof TRANSFORMS)[number];

export interface Rewrite {
  /** The circuit whose tests carry over: the original, with its XOR gates expanded if that was part of the work. */
  readonly basis: Circuit;
  readonly circuit: Circuit;
  /** How many of each were taken. */
  readonly steps?: Readonly<Record<"expandXor" | "deMorgan" | "resubstitute" | "substitute", number>>;
  readonly sequence?: readonly Step[];
  readonly stepsBack?: readonly Step[];
}

const NO_STEPS = { expandXor: 0, deMorgan: 0, resubstitute: 0, substitute: 0 };

function count(steps: readonly Step[], op: Step["op"]): number {
  return steps.filter((step) => step.op === op).length;
}

function xorCount({ kind, faninStart }: Circuit): number {
  return kind.filter((each, net) => isXor(each) && faninStart[net + 1] - faninStart[net] > 1).length;
}

export function rewrite(original: Circuit, name: TransformName, gates?: readonly string[]): Rewrite {
  if (name !== "rgn" && name !== "expand-xor") {
    const { circuit, steps } = { "de-morgan": deMorgan, resubstitute, substitute }[name](original, { gates });
    const key = name === "de-morgan" ? "deMorgan" : name;
    return { basis: original, circuit, steps: { ...NO_STEPS, [key]: steps.length }, sequence: steps };
  }
  const basis = expandXor(original, { gates });
  const steps = { ...NO_STEPS, expandXor: xorCount(original) - xorCount(basis) };
  if (name === "expand-xor") return { basis, circuit: basis, steps };
  const { circuit, stepsBack } = toRgn(basis);
  const undone = { deMorgan: count(stepsBack, "de-morgan"), substitute: count(stepsBack, "resubstitute") };
  return { basis, circuit, steps: { ...steps, ...undone }, stepsBack };
}
