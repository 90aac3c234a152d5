/** What drives a net. Kinds from `And` on are gates. */
export const NetKind = {
  Input: 0,
  FlipFlop: 1,
  Zero: 2,
  One: 3,
  /** The output of a black box, latch, unscanned flip-flop or tri-state bus. */
  Unknown: 4,
  And: 5,
  Nand: 6,
  Or: 7,
  Nor: 8,
  Xor: 9,
  Xnor: 10,
  Buf: 11,
  Not: 12,
} as const;
export type NetKind = (typeof NetKind)[keyof typeof NetKind];

/** The input value that decides a gate's output alone, or -1 for XOR, XNOR, BUF and NOT. */
export function controllingValue(kind: number): 0 | 1 | -1 {
  if (kind === NetKind.And || kind === NetKind.Nand) return 0;
  return kind === NetKind.Or || kind === NetKind.Nor ? 1 : -1;
}

/** 1 for NAND, NOR, XNOR and NOT, else 0. */
export function inversion(kind: number): 0 | 1 {
  return kind >= NetKind.And && kind % 2 === 0 ? 1 : 0;
}

export function isXor(kind: number): boolean {
  return kind === NetKind.Xor || kind === NetKind.Xnor;
}

/**
 * A circuit without its names: only numbers and typed arrays, cheap to send to another thread.
 *
 * A gate and the net that it drives share one id. Ids run through the inputs, the flip-flops, the
 * constant and unknown nets, then the gates by level, so every gate comes after its inputs.
 * A pin is an index into `fanin`.
 */
export interface Logic {
  readonly netCount: number;
  readonly inputCount: number;
  readonly flipFlopCount: number;
  /** Inputs and flip-flops: the nets below this id. */
  readonly sourceCount: number;
  /** Gates: the nets from this id on. */
  readonly firstGate: number;
  readonly outputCount: number;
  /** The highest level. */
  readonly depth: number;
  /** Per net, a `NetKind`. */
  readonly kind: Uint8Array;
  /** Per net, the most gates on a route to it, its own included. */
  readonly level: Int32Array;
  /** The pins of gate `n` run from `faninStart[n]` up to `faninStart[n + 1]`. */
  readonly faninStart: Int32Array;
  /** Per pin, the net that it reads. */
  readonly fanin: Int32Array;
  /** Per pin, the gate that it belongs to. */
  readonly pinGate: Int32Array;
  /** The pins that read net `n` stand in `fanout` from `fanoutStart[n]` up to `fanoutStart[n + 1]`. */
  readonly fanoutStart: Int32Array;
  readonly fanout: Int32Array;
  /** Per endpoint, its net: the outputs, then the data pins in the order of the flip-flops. */
  readonly endpoints: Int32Array;
  /** Per net, how many endpoints read it. */
  readonly endpointsOn: Int32Array;
}

/** Where gates came from. One cell may expand to several gates; its inner nets and pins have no port. */
export interface CellMap {
  readonly instanceNames: readonly string[];
  readonly instanceTypes: readonly string[];
  readonly portNames: readonly string[];
  /** Per net, the instance that drives it, or -1. */
  readonly netInstance: Int32Array;
  /** Per net, the output port of that instance, or -1. */
  readonly netPort: Int32Array;
  /** Per pin, the input port of its gate's instance, or -1. */
  readonly pinPort: Int32Array;
  /** Per endpoint, the data port of its flip-flop's instance, or -1. */
  readonly endpointPort: Int32Array;
}

export interface ScanCell {
  /** The flip-flop's net. */
  readonly flipFlop: number;
  /** A shift gives it the complement of the cell before it, or of the scan input. */
  readonly inverted: boolean;
}

export interface ScanChain {
  /** From the scan input to the scan output. */
  readonly cells: readonly ScanCell[];
}

/** A full-scan circuit, cut at its flip-flops. Treat it and its arrays as immutable. */
export interface Circuit extends Logic {
  readonly name: string;
  /** Per net; no two are alike. */
  readonly netNames: readonly string[];
  /** Per output, its port name, which need not be the name of its net. */
  readonly outputNames: readonly string[];
  /** Absent when the netlist names no instance. */
  readonly cells?: CellMap;
  /** Empty when the netlist has none. */
  readonly scanChains: readonly ScanChain[];
}

/** The circuit without its names, sharing its arrays. All such objects have one shape, which keeps hot code fast. */
export function logicOf(circuit: Logic): Logic {
  return {
    netCount: circuit.netCount,
    inputCount: circuit.inputCount,
    flipFlopCount: circuit.flipFlopCount,
    sourceCount: circuit.sourceCount,
    firstGate: circuit.firstGate,
    outputCount: circuit.outputCount,
    depth: circuit.depth,
    kind: circuit.kind,
    level: circuit.level,
    faninStart: circuit.faninStart,
    fanin: circuit.fanin,
    pinGate: circuit.pinGate,
    fanoutStart: circuit.fanoutStart,
    fanout: circuit.fanout,
    endpoints: circuit.endpoints,
    endpointsOn: circuit.endpointsOn,
  };
}

/** The net on the data pin of the flip-flop that drives net `flipFlop`. */
export function nextStateNet(circuit: Logic, flipFlop: number): number {
  return circuit.endpoints[circuit.outputCount + flipFlop - circuit.inputCount];
}

/** How many pins and endpoints read a net. */
export function sinkCount(circuit: Logic, net: number): number {
  return circuit.fanoutStart[net + 1] - circuit.fanoutStart[net] + circuit.endpointsOn[net];
}

/** Lines are every net's stem, and one branch per sink where a net has several. */
export function countLines(circuit: Logic): number {
  let lines = circuit.netCount;
  for (let net = 0; net < circuit.netCount; net++) {
    const sinks = sinkCount(circuit, net);
    if (sinks > 1) lines += sinks;
  }
  return lines;
}

export function pinCount({ faninStart }: Logic, gate: number): number {
  return faninStart[gate + 1] - faninStart[gate];
}

/** Whether the gate's output can go either way, whichever way one of its inputs goes. */
export function mixesDirections(circuit: Logic, gate: number): boolean {
  return isXor(circuit.kind[gate]) && pinCount(circuit, gate) > 1;
}
