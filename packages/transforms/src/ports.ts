import { type Circuit, InputError } from "@atspeed/circuit";

/** Per source and per endpoint of one circuit, its namesake in another. */
export interface PortMap {
  readonly sources: readonly number[];
  readonly endpoints: readonly number[];
}

function matchNames(what: string, from: readonly string[], to: readonly string[]): number[] {
  const places = new Map<string, number[]>();
  to.forEach((name, place) => places.set(name, [...(places.get(name) ?? []), place]));
  const refuse = (name: string): never => {
    throw new InputError(
      `only one of the circuits has the ${what} "${name}"`,
      "Give both the same ports and flip-flops",
    );
  };
  const matched = from.map((name) => places.get(name)?.shift() ?? refuse(name));
  for (const [name, left] of places) if (left.length > 0) refuse(name);
  return matched;
}

export function matchPorts(from: Circuit, to: Circuit): PortMap {
  const inputNames = ({ netNames, inputCount }: Circuit): string[] => netNames.slice(0, inputCount);
  const stateNames = ({ netNames, inputCount, sourceCount }: Circuit): string[] =>
    netNames.slice(inputCount, sourceCount);
  const inputs = matchNames("input", inputNames(from), inputNames(to));
  const states = matchNames("flip-flop", stateNames(from), stateNames(to));
  const outputs = matchNames("output", from.outputNames, to.outputNames);
  return {
    sources: [...inputs, ...states.map((state) => to.inputCount + state)],
    endpoints: [...outputs, ...states.map((state) => to.outputCount + state)],
  };
}
