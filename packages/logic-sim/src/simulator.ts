import { type Logic, NetKind, oneOf } from "@atspeed/circuit";
import { Kernel } from "./kernel.js";
import { RAIL_BYTES, VALUE_BYTES, WORDS } from "./lanes.js";
import { type Pairs, Transposer } from "./packed-pairs.js";

/** The settled values under v1 or v2, or the values that hold throughout, whatever the gate delays. */
export type Plane = "v1" | "v2" | "steady";

const STEP_BYTES = 12;

/** Three-valued simulation of a block of pairs. A plane's gates are worked out when it is first asked for. */
export class Simulator {
  /** @internal */
  readonly kernel = new Kernel();
  private readonly planes: Readonly<Record<Plane, number>>;
  private readonly transposer: Transposer;
  private readonly simulated = new Set<Plane>();

  constructor(readonly circuit: Logic) {
    const { kernel } = this;
    const { netCount, sourceCount, firstGate, kind, faninStart, fanin } = circuit;
    kernel.run.setCircuit(
      netCount,
      sourceCount,
      firstGate,
      ...[kind, faninStart, fanin].map((array) => kernel.copy(array)),
    );
    const [v1, v2, steady] = [0, 1, 2].map(() => kernel.allocate(VALUE_BYTES * netCount));
    this.planes = { v1, v2, steady };
    kernel.run.compileSteps(kernel.allocate(STEP_BYTES * fanin.length), kernel.allocate(4 * (netCount + 1)));
    this.transposer = new Transposer(kernel, sourceCount);
    for (let net = sourceCount; net < firstGate; net++) {
      if (kind[net] === NetKind.Unknown) continue;
      const rail = (2 * net + kind[net] - NetKind.Zero) * RAIL_BYTES;
      for (const plane of [v1, v2, steady]) kernel.words(plane + rail, WORDS).fill(-1);
    }
  }

  /** Takes up to `LANES` pairs, from index `first` on. In the lanes left over, every source is unknown. */
  load(pairs: Pairs, first = 0): void {
    const { kernel, planes } = this;
    this.transposer.write(pairs, first, planes.v1, planes.v2);
    kernel.run.steadySources(planes.steady, planes.v1, planes.v2);
    this.simulated.clear();
  }

  /**
   * The lanes in which net `n` has value `v` are the `WORDS` words from `(2 * n + v) * WORDS` on. A lane in
   * neither is unknown or, in the steady plane, may change. A view: read it before the next call.
   */
  values(plane: Plane): Int32Array {
    return this.kernel.words(
      this.address(oneOf("plane", plane, ["v1", "v2", "steady"])),
      2 * WORDS * this.circuit.netCount,
    );
  }

  /** @internal The plane's address, for a reader of its sources alone. */
  sourcesUnder(plane: Plane): number {
    return this.planes[plane];
  }

  /** @internal */
  address(plane: Plane): number {
    if (!this.simulated.has(plane)) this.kernel.run.simulate(this.planes[plane]);
    this.simulated.add(plane);
    return this.planes[plane];
  }
}
