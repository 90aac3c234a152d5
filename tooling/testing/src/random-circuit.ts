import {
  type Circuit,
  CircuitBuilder,
  NetKind,
  type Pair,
  type Random,
  seededRandom,
  type TestMode,
  X,
} from "@atspeed/circuit";

export interface Shape {
  readonly inputs?: number;
  readonly flipFlops?: number;
  readonly gates?: number;
  readonly xor?: boolean;
  readonly constants?: boolean;
  readonly unknowns?: boolean;
}

const { And, Nand, Or, Nor, Xor, Xnor, Buf, Not } = NetKind;

/** A small circuit with reconvergence, repeated pins, dangling gates and endpoints that share nets. */
export function randomCircuit(seed: number, shape: Shape = {}): Circuit {
  const random = seededRandom(seed);
  const { inputs = 1 + random.below(3), flipFlops = random.below(3), gates = 2 + random.below(11) } = shape;
  const { xor = true, constants = true, unknowns = true } = shape;
  const builder = new CircuitBuilder({ name: `random${seed}` });
  const nets: string[] = [];
  const declare = (prefix: string): string => nets[nets.push(`${prefix}${nets.length}`) - 1];
  // The later of two draws: recent nets make deep circuits.
  const pick = (): string => nets[Math.max(random.below(nets.length), random.below(nets.length))];
  if (constants && random.below(3) === 0) builder.constant(declare("k"), random.below(2) ? 1 : 0);
  if (unknowns && random.below(3) === 0) builder.unknown(declare("u"));
  for (let made = 0; made < inputs; made++) builder.input(declare("i"));
  const states = Array.from({ length: flipFlops }, () => declare("q"));
  const kinds = [And, Nand, Or, Nor, And, Nand, Or, Nor, Buf, Not, ...(xor ? [Xor, Xnor] : [])];
  for (let made = 0; made < gates; made++) {
    const kind = kinds[random.below(kinds.length)];
    const width = kind === Buf || kind === Not ? 1 : [1, 2, 2, 2, 2, 3, 3, 4][random.below(8)];
    const operands = Array.from({ length: width }, () =>
      random.below(3) ? pick() : nets[random.below(nets.length)],
    );
    builder.gate(kind, declare("g"), operands);
  }
  for (const state of states) builder.flipFlop(state, pick());
  builder.output(nets[nets.length - 1]);
  for (let extra = random.below(3); extra > 0; extra--) builder.output(`o${extra}`, { net: pick() });
  return builder.build();
}

/** Any launch mode, at times with held or constrained inputs or masked outputs. */
export function randomTestMode(seed: number, circuit: Circuit): TestMode {
  const random = seededRandom(seed, 1);
  const constrained = circuit.inputCount > 0 && random.below(5) === 0;
  return {
    launch: (["enhanced", "capture", "shift"] as const)[random.below(3)],
    holdInputs: random.below(5) === 0,
    maskOutputs: random.below(5) === 0,
    constraints: new Map(constrained ? [[circuit.netNames[0], random.below(2) ? 1 : 0]] : []),
  };
}

/** Pairs in which about a quarter of the sources change and, `withX`, a tenth of the values are unknown. */
export function randomPairs(circuit: Circuit, count: number, random: Random, withX = false): Pair[] {
  const blurred = (value: number): number => (withX && random.below(10) === 0 ? X : value);
  return Array.from({ length: count }, () => {
    const v1 = new Uint8Array(circuit.sourceCount).map(() => random.below(2));
    return { v1: v1.map(blurred), v2: v1.map((value) => blurred(random.below(4) ? value : 1 - value)) };
  });
}
