import { type Circuit, NetKind } from "@atspeed/circuit";
import { counted, someOf } from "@atspeed/text";

export type Warn = ((message: string) => void) | undefined;

interface Rules {
  /** Matches what a name cannot hold in this format. */
  readonly forbidden: RegExp;
  /** Whether one name may be both an input and an output. */
  readonly sharesPorts: boolean;
}

/** Names that a format can hold, all different. Ports and flip-flops get the first pick, and keep theirs if they can. */
export class WrittenNames {
  readonly nets: string[];
  /** An output that has its net's name needs no connection of its own. */
  readonly outputs: string[];
  readonly #taken = new Set<string>();
  readonly #suffixes = new Map<string, number>();

  constructor(circuit: Circuit, { forbidden, sharesPorts }: Rules, warn: Warn) {
    const { netNames, outputNames, endpoints, sourceCount } = circuit;
    const legal = (name: string): string => name.replace(forbidden, "_") || "_";
    const nets = (this.nets = new Array<string>(circuit.netCount));
    const outputs = (this.outputs = new Array<string>(circuit.outputCount));
    for (const onlyLegal of [true, false]) {
      const name = (wanted: string): string | undefined =>
        onlyLegal && legal(wanted) !== wanted ? undefined : this.fresh(legal(wanted));
      const nameNet = (net: number): void => {
        const chosen = nets[net] ?? name(netNames[net]);
        if (chosen) nets[net] = chosen;
      };
      for (let net = 0; net < sourceCount; net++) nameNet(net);
      const shown = new Set<number>();
      outputNames.forEach((wanted, output) => {
        const net = endpoints[output];
        const isOwnNet =
          wanted === netNames[net] && !shown.has(net) && (sharesPorts || net >= circuit.inputCount);
        if (isOwnNet) {
          shown.add(net);
          nameNet(net);
        }
        const chosen = outputs[output] ?? (isOwnNet ? nets[net] : name(wanted));
        if (chosen) outputs[output] = chosen;
      });
      for (let net = sourceCount; net < nets.length; net++) nameNet(net);
    }
    const before = [...netNames.slice(0, sourceCount), ...outputNames];
    const after = [...nets.slice(0, sourceCount), ...outputs];
    const changes = before.flatMap((name, at) =>
      name === after[at] ? [] : [`${JSON.stringify(name)} to ${after[at]}`],
    );
    if (changes.length > 0)
      warn?.(
        `Renamed ${counted(changes.length, "port or flip-flop", "ports and flip-flops")} to suit the format: ${someOf(changes)}.`,
      );
  }

  /** A name that is not yet in use. */
  fresh(wanted: string): string {
    let name = wanted;
    while (this.#taken.has(name)) {
      const suffix = (this.#suffixes.get(wanted) ?? 0) + 1;
      this.#suffixes.set(wanted, suffix);
      name = `${wanted}_${suffix}`;
    }
    this.#taken.add(name);
    return name;
  }

  inputsOf({ fanin, faninStart }: Circuit, gate: number): string[] {
    const names = [];
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) names.push(this.nets[fanin[pin]]);
    return names;
  }
}

/** The unknown nets that an endpoint depends on. Any other may as well be written as 0. */
export function observedUnknowns(circuit: Circuit): Set<number> {
  const observed = Uint8Array.from(circuit.endpointsOn, (count) => (count > 0 ? 1 : 0));
  for (let pin = circuit.fanin.length - 1; pin >= 0; pin--)
    observed[circuit.fanin[pin]] |= observed[circuit.pinGate[pin]];
  const unknowns = new Set<number>();
  for (let net = circuit.sourceCount; net < circuit.firstGate; net++) {
    if (circuit.kind[net] === NetKind.Unknown && observed[net]) unknowns.add(net);
  }
  return unknowns;
}

/** The inputs to write in a format that has no unknown value. */
export function inputsWithUnknowns(circuit: Circuit, warn: Warn): number[] {
  const unknowns = [...observedUnknowns(circuit)];
  if (unknowns.length > 0) {
    const names = someOf(unknowns.map((net) => circuit.netNames[net]));
    warn?.(
      `This format has no unknown value, so these nets become inputs, which a tester cannot set: ${names}.`,
    );
  }
  return [...Array.from({ length: circuit.inputCount }, (_, net) => net), ...unknowns];
}
