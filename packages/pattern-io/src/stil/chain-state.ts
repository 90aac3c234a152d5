import { X } from "@atspeed/circuit";
import { type Chain, type Channel, invert, type TestedDesign } from "../tester/wiring.js";

/** What the scan cells hold while a test is replayed. */
export class ChainState {
  constructor(
    private readonly design: TestedDesign,
    private readonly chains: readonly Chain[],
    /** Per chain and cell. */
    readonly values: readonly Uint8Array[],
  ) {}

  /** The circuit's sources under these inputs. */
  vector(inputs: Uint8Array): Uint8Array {
    const vector = new Uint8Array(this.design.circuit.sourceCount).fill(X);
    vector.set(inputs);
    this.chains.forEach(({ cells }, chain) =>
      cells.forEach(({ flipFlop }, cell) => {
        if (flipFlop !== undefined) vector[flipFlop] = this.values[chain][cell];
      }),
    );
    return vector;
  }

  shift(scanInputs: readonly number[]): void {
    this.chains.forEach(({ cells }, chain) => {
      const values = this.values[chain].copyWithin(1, 0);
      values[0] = scanInputs[chain];
      cells.forEach(({ inverted }, cell) => (values[cell] = invert(values[cell], Number(inverted))));
    });
  }

  /** Clocks the response into the flip-flops: into all, or into those on the given clocks. */
  capture(response: Uint8Array, clocks: "all" | readonly Channel[]): void {
    const { circuit, scan } = this.design;
    const next = (flipFlop: number | undefined, held: number): number => {
      if (flipFlop === undefined) return X;
      const index = flipFlop - circuit.inputCount;
      const port = scan?.flipFlops[index].clock?.port;
      if (clocks === "all" || clocks.some(({ name }) => name === port))
        return response[circuit.outputCount + index];
      return port === undefined ? X : held;
    };
    this.chains.forEach(({ cells }, chain) => {
      const values = this.values[chain];
      cells.forEach(({ flipFlop }, cell) => (values[cell] = next(flipFlop, values[cell])));
    });
  }
}
