import { type Circuit, CircuitBuilder, inversion, NetKind } from "@atspeed/circuit";

interface Node {
  kind: NetKind;
  inputs: number[];
  readonly name: string;
}

/** Where a chain of one-input gates starts, and whether it inverts. */
interface Origin {
  readonly net: number;
  readonly inverted: number;
}

/** A circuit that can be edited. Nets keep the ids that they have in the original, and new ones follow. */
export class Network {
  readonly nodes: Node[];
  readonly endpoints: number[];
  readonly #ids = new Map<string, number>();
  readonly #inverters = new Map<number, number>();
  readonly #merged = new Map<number, number>();

  constructor(private readonly original: Circuit) {
    const { netNames, kind, fanin, faninStart } = original;
    this.nodes = netNames.map((name, net) => ({
      name,
      kind: kind[net] as NetKind,
      inputs: [...fanin.subarray(faninStart[net], faninStart[net + 1])],
    }));
    this.endpoints = [...original.endpoints];
    // An output's name is taken even where it is not that of a net.
    for (const name of original.outputNames) this.#ids.set(name, -1);
    netNames.forEach((name, net) => this.#ids.set(name, net));
    this.nodes.forEach(
      ({ kind, inputs }, net) => kind === NetKind.Not && this.#inverters.set(inputs[0], net),
    );
  }

  find(name: string): number | undefined {
    const net = this.#ids.get(name) ?? -1;
    return net < 0 || this.#merged.has(net) ? undefined : net;
  }

  /** A new net, named as wanted or, if that is taken, with a number after it. */
  add(wanted: string, kind: NetKind, inputs: number[]): number {
    let name = wanted;
    for (let suffix = 2; this.#ids.has(name); suffix++) name = `${wanted}${suffix}`;
    this.#ids.set(name, this.nodes.length);
    return this.nodes.push({ name, kind, inputs }) - 1;
  }

  /** The input of the net's inverter, or else an inverter on the net, which is made only once. */
  complement(given: number): number {
    const net = this.#current(given);
    const { kind, inputs, name } = this.nodes[net];
    if (kind === NetKind.Not) return inputs[0];
    if (!this.#inverters.has(net)) this.#inverters.set(net, this.add(`${name}_n`, NetKind.Not, [net]));
    return this.#inverters.get(net)!;
  }

  inputsOf(net: number): number[] {
    return this.nodes[net].inputs.map((input) => this.#current(input));
  }

  origin(given: number): Origin {
    let [net, inverted] = [this.#current(given), 0];
    while (this.nodes[net].inputs.length === 1) {
      inverted ^= inversion(this.nodes[net].kind);
      net = this.#current(this.nodes[net].inputs[0]);
    }
    return { net, inverted };
  }

  /** Whatever reads `copy` reads `kept` from now on. */
  merge(copy: number, kept: number): void {
    this.#merged.set(copy, kept);
  }

  /** Calls `replace` for each pin and endpoint that reads the net, and connects it to the result. */
  reconnect(net: number, replace: () => number): void {
    const isLive = this.#live();
    const readers = this.nodes.filter((_, reader) => isLive[reader]).map(({ inputs }) => inputs);
    for (const nets of [this.endpoints, ...readers]) {
      nets.forEach((read, at) => this.#current(read) === net && (nets[at] = replace()));
    }
  }

  /** Sources and endpoints keep their order and names. Nets that reach no endpoint are left out. */
  build(): Circuit {
    const { name, inputCount, sourceCount, outputCount, outputNames, scanChains } = this.original;
    const builder = new CircuitBuilder({ name });
    const isLive = this.#live().fill(1, 0, sourceCount);
    const handles = this.nodes.map((node, net) => (isLive[net] ? builder.net(node.name) : -1));
    const handle = (net: number): number => handles[this.#current(net)];
    this.nodes.forEach(({ kind, inputs }, net) => {
      if (!isLive[net]) return;
      const own = handles[net];
      if (kind === NetKind.Input) builder.input(own);
      else if (kind === NetKind.FlipFlop)
        builder.flipFlop(own, handle(this.endpoints[outputCount + net - inputCount]));
      else if (kind === NetKind.Unknown) builder.unknown(own);
      else if (inputs.length === 0) builder.constant(own, kind === NetKind.One ? 1 : 0);
      else builder.gate(kind, own, inputs.map(handle));
    });
    outputNames.forEach((port, output) => builder.output(port, { net: handle(this.endpoints[output]) }));
    for (const { cells } of scanChains)
      builder.scanChain(cells.map(({ flipFlop, inverted }) => ({ net: handles[flipFlop], inverted })));
    return builder.build();
  }

  #current(given: number): number {
    let net = given;
    for (let next = this.#merged.get(net); next !== undefined; next = this.#merged.get(net)) net = next;
    return net;
  }

  #live(): Uint8Array {
    const isLive = new Uint8Array(this.nodes.length);
    const pending = [...this.endpoints];
    while (pending.length > 0) {
      const net = this.#current(pending.pop()!);
      if (isLive[net]) continue;
      isLive[net] = 1;
      for (const input of this.nodes[net].inputs) pending.push(input);
    }
    return isLive;
  }
}
