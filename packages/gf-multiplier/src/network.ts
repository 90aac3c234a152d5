import { type Circuit, CircuitBuilder, NetKind } from "@atspeed/circuit";
import { nextLabel } from "./labels.js";

export interface Term {
  readonly net: number;
  readonly level: number;
  /** Has no meaning in a plain multiplier. */
  readonly label: number;
}

/** Makes the gates of a multiplier. Its inputs are a0…, b0… and, if it is testable, k0, k1 and k2. */
export class Network {
  readonly #builder: CircuitBuilder;
  readonly #a: number[];
  readonly #b: number[];
  readonly #controls: number[];
  #unnamed = 0;

  constructor(
    name: string,
    private readonly m: number,
    private readonly testable: boolean,
  ) {
    this.#builder = new CircuitBuilder({ name });
    this.#a = this.#inputs("a", m);
    this.#b = this.#inputs("b", m);
    this.#controls = this.#inputs("k", testable ? 3 : 0);
  }

  /** The coefficient of x^exponent in the unreduced product, as a balanced tree that carries the label. */
  innerProduct(exponent: number, label: number, name: string): Term {
    const tree = (from: number, to: number, label: number, name?: string): Term => {
      if (to - from === 1) return this.#and(from, exponent - from, label, name);
      const middle = (from + to + 1) >> 1;
      const left = nextLabel(label);
      return this.add(tree(from, middle, left), tree(middle, to, left ^ label), name);
    };
    return tree(Math.max(0, exponent - this.m + 1), Math.min(exponent + 1, this.m), label, name);
  }

  add(a: Term, b: Term, name = `x${this.#unnamed++}`): Term {
    const net = this.#builder.net(name);
    this.#builder.gate(NetKind.Xor, net, [a.net, b.net]);
    return { net, level: Math.max(a.level, b.level) + 1, label: a.label ^ b.label };
  }

  /** An output that sums the terms, the earliest first, which gives the least depth that their labels allow. */
  output(name: string, terms: readonly Term[]): void {
    const open = terms.toSorted((a, b) => a.level - b.level);
    const withLabel = [0, 0, 0, 0];
    for (const { label } of open) withLabel[label]++;
    // Terms that all have one label cannot be added. Any other set with a non-zero sum has a way on.
    const mayAdd = (a: Term, b: Term): boolean =>
      !this.testable ||
      (a.label !== b.label && (open.length === 2 || withLabel[a.label ^ b.label] < open.length - 2));
    while (open.length > 1) {
      const [first, second] = earliestPair(open, mayAdd);
      const [[b], [a]] = [open.splice(second, 1), open.splice(first, 1)];
      const sum = this.add(a, b, open.length === 0 ? name : undefined);
      withLabel[a.label]--;
      withLabel[b.label]--;
      withLabel[sum.label]++;
      open.splice(open.findLastIndex(({ level }) => level <= sum.level) + 1, 0, sum);
    }
    this.#builder.output(name, { net: open[0].net });
  }

  build(): Circuit {
    return this.#builder.build();
  }

  #inputs(prefix: string, count: number): number[] {
    return Array.from({ length: count }, (_, index) => {
      const net = this.#builder.net(`${prefix}${index}`);
      this.#builder.input(net);
      return net;
    });
  }

  #and(i: number, j: number, label: number, name = `p${i}_${j}`): Term {
    const net = this.#builder.net(name);
    const inputs = [this.#a[i], this.#b[j]];
    if (this.testable) inputs.push(this.#controls[label - 1]);
    this.#builder.gate(NetKind.And, net, inputs);
    return { net, level: 1, label };
  }
}

function earliestPair(terms: readonly Term[], mayAdd: (a: Term, b: Term) => boolean): [number, number] {
  for (let second = 1; second < terms.length; second++) {
    for (let first = 0; first < second; first++)
      if (mayAdd(terms[first], terms[second])) return [first, second];
  }
  throw new RangeError("no two of the terms can be added");
}
