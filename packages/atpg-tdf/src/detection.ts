import { type Frames, gateRails } from "@atspeed/atpg-core";
import { controllingValue, sinkCount } from "@atspeed/circuit";
import { lineFaultOf, type LineModel } from "@atspeed/fault-sim";
import { FALSE, TRUE } from "@atspeed/sat";

/** What it takes to detect a line fault, as literals to assume. */
export class Detection {
  /** Per net, 1 if the tester sees it. */
  readonly isObserved: Uint8Array;
  /** After `require`: the literals are sufficient, and not only necessary. */
  isExact = false;
  private readonly cache = new Map<string, { literal: number; isExact: boolean }>();
  private cachedAt = 0;

  constructor(
    readonly frames: Frames,
    private readonly model: LineModel,
  ) {
    const { circuit, rules } = frames;
    this.isObserved = new Uint8Array(circuit.netCount);
    circuit.endpoints.forEach((net, endpoint) => (this.isObserved[net] |= rules.observed[endpoint]));
  }

  /** The condition on a side input for a change to pass its gate. */
  side(pin: number): number {
    const { frames } = this;
    const { kind, pinGate, fanin } = frames.circuit;
    const controlling = controllingValue(kind[pinGate[pin]]);
    if (controlling >= 0) return frames.holds(fanin[pin], 2, 1 - controlling);
    return frames.solver.or([frames.holds(fanin[pin], 2, 0), frames.holds(fanin[pin], 2, 1)]);
  }

  /**
   * Adds what takes the fault's effect to the stem of its fanout-free region. There is only one way, so this
   * is exact. Returns the stem, or -1 if the effect is then observed.
   */
  excite(fault: number, literals: number[]): number {
    const { frames, isObserved } = this;
    const { circuit } = frames;
    const { faninStart, fanoutStart, fanout, pinGate } = circuit;
    const { net: site, pin: branch = -1, endpoint, value } = lineFaultOf(circuit, fault);
    literals.push(frames.holds(site, 2, 1 - value));
    if (this.model === "transition") literals.push(frames.holds(site, 1, value));
    if (endpoint !== undefined) {
      if (!frames.rules.observed[endpoint]) literals.push(FALSE);
      return -1;
    }
    for (let net = site, pin = branch; ; pin = -1) {
      if (pin < 0) {
        if (isObserved[net]) return -1;
        if (sinkCount(circuit, net) - circuit.endpointsOn[net] !== 1) return net;
        pin = fanout[fanoutStart[net]];
      }
      net = pinGate[pin];
      for (let side = faninStart[net]; side < faninStart[net + 1]; side++)
        if (side !== pin) literals.push(this.side(side));
    }
  }

  /** The conditions for the effect to get through the first `window` gates after the stem. */
  require(fault: number, window: number): number[] {
    const literals: number[] = [];
    const stem = this.excite(fault, literals);
    this.isExact = stem < 0;
    if (stem < 0 || window === 0) return literals;
    if (this.cachedAt !== this.frames.clears) this.cache.clear();
    this.cachedAt = this.frames.clears;
    const key = `${stem} ${window}`;
    const observation = this.cache.get(key) ?? this.observe(stem, window);
    this.cache.set(key, observation);
    this.isExact = observation.isExact;
    return [observation.literal, ...literals];
  }

  /**
   * A copy of the gates after a stem, in which the stem is flipped, and a literal that says: a chain of nets
   * that differ between the two leads to an observed net, or out of the window. All faults of a region share it.
   */
  private observe(stem: number, window: number): { literal: number; isExact: boolean } {
    const { frames, isObserved } = this;
    const { solver, circuit } = frames;
    const { kind, faninStart, fanin, fanoutStart, fanout, pinGate } = circuit;
    const good = (net: number): [number, number] => [frames.holds(net, 2, 0), frames.holds(net, 2, 1)];
    const faulty = new Map([[stem, good(stem).reverse()]]);
    const { gates, isWhole } = coneAfter(frames, stem, window);
    for (const gate of gates) {
      const [zeros, ones]: number[][] = [[], []];
      for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
        const rails = faulty.get(fanin[pin]) ?? good(fanin[pin]);
        zeros.push(rails[0]);
        ones.push(rails[1]);
      }
      faulty.set(gate, gateRails(solver, kind[gate], zeros, ones));
    }
    const carries = new Map<number, number>();
    for (const net of [...faulty.keys()].reverse()) {
      const [[good0, good1], [bad0, bad1]] = [good(net), faulty.get(net)!];
      const differs =
        (good0 ^ good1) === 1 && (bad0 ^ bad1) === 1
          ? solver.xor(good1, bad1)
          : solver.or([solver.and([good0, bad1]), solver.and([good1, bad0])]);
      const onward = [isObserved[net] ? TRUE : FALSE];
      for (let at = fanoutStart[net]; at < fanoutStart[net + 1]; at++)
        onward.push(carries.get(pinGate[fanout[at]]) ?? TRUE);
      carries.set(net, solver.and([differs, solver.or(onward)]));
    }
    return { literal: carries.get(stem)!, isExact: isWhole };
  }
}

/** The first gates, in order, that a net leads to. No gate outside them leads back in. */
function coneAfter({ circuit }: Frames, stem: number, window: number): { gates: number[]; isWhole: boolean } {
  const { fanoutStart, fanout, pinGate, level } = circuit;
  const seen = new Set([stem]);
  const byLevel = [[stem]];
  const gates: number[] = [];
  for (let step = 0; step < byLevel.length; step++) {
    for (const net of byLevel[step] ?? []) {
      if (step > 0 && gates.length === window) return { gates, isWhole: false };
      if (step > 0) gates.push(net);
      for (let at = fanoutStart[net]; at < fanoutStart[net + 1]; at++) {
        const gate = pinGate[fanout[at]];
        if (!seen.has(gate)) (byLevel[level[gate] - level[stem]] ??= []).push(gate);
        seen.add(gate);
      }
    }
  }
  return { gates, isWhole: true };
}
