import { InputError, isXor, NetKind, type Pair, pinCount, X } from "@atspeed/circuit";
import { KERNEL } from "../kernel.generated.js";
import type { Setting } from "../setting.js";

type Routine =
  | "allocate"
  | "setGates"
  | "setReaders"
  | "setEndpoints"
  | "buildFrames"
  | "prepareMiter"
  | "prepareSearch"
  | "startBlock"
  | "setNoise"
  | "surveyRoutes"
  | "promisingLanes"
  | "cheapestLane"
  | "searchAlone"
  | "lanesThatFit"
  | "addFound"
  | "merge"
  | "hold"
  | "extend"
  | "makeCubesFirm"
  | "spreadFirm"
  | "readCubes"
  | "writeCube"
  | "simulateCubes"
  | "trimCubes"
  | "takeTicks";

export const Answer = { Found: 0, Refuted: 1, GaveUp: 2 } as const;
export type Answer = (typeof Answer)[keyof typeof Answer];

/** Whether a fault has joined a cube, and whether that took other values of inputs that were set already. */
export const Merged = { No: 0, AsItWas: 1, ByRepair: 2 } as const;
export type Merged = (typeof Merged)[keyof typeof Merged];

/** Kinds of route for a fault's effect, as kernel/routes.ts explains them. */
export const Route = { Possible: 0, Free: 1, Open: 2 } as const;
export type Route = (typeof Route)[keyof typeof Route];

/** The kernel has a word of lanes, and keeps one bit of it for itself. */
export const MOST_CUBES = 31;
const WORDS_PER_SOURCE = 4;
const MOST_CONFLICTS = 2 ** 30;

/** Room for the faulty copy of one search. A search that needs more gives up. */
const SEARCH_NODES = { least: 10_000, perPin: 10, most: 500_000 };

let compiled: object | undefined;

/** The structural search of kernel/, with the cubes that it works on. A lane goes by its bit, and a set by a mask. */
export class Searcher {
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  private readonly kernel: Readonly<Record<Routine, (...numbers: number[]) => number>>;
  /** Room for a byte per source. */
  private readonly vector: number;
  private readonly cubeWords: number;

  constructor(private readonly setting: Setting) {
    compiled ??= new WebAssembly.Module(KERNEL);
    const env = { memory: this.memory, abort: outOfMemory };
    const kernel = (this.kernel = new WebAssembly.Instance(compiled, { env }).exports as Searcher["kernel"]);

    const { circuit, rules, model, fill } = setting;
    const { netCount, sourceCount, firstGate, endpoints } = circuit;
    const isObserved = new Uint8Array(netCount);
    endpoints.forEach((net, endpoint) => (isObserved[net] |= rules.observed[endpoint]));
    kernel.setGates(
      netCount,
      sourceCount,
      firstGate,
      ...this.copy(circuit.kind, circuit.faninStart, circuit.fanin),
    );
    kernel.setReaders(...this.copy(circuit.pinGate, circuit.fanoutStart, circuit.fanout));
    kernel.setEndpoints(...this.copy(endpoints, rules.observed, isObserved));

    const { required = new Int32Array(0) } = rules;
    const nodes = mostNodes(setting);
    kernel.buildFrames(Number(model === "transition"), ...this.copy(rules.origin, rules.fixed), nodes);
    kernel.prepareMiter(...this.copy(required), required.length, Number(fill === "x"));
    kernel.prepareSearch(nodes);
    this.vector = kernel.allocate(sourceCount);
    this.cubeWords = kernel.allocate(4 * WORDS_PER_SOURCE * sourceCount);
  }

  /** Empties every lane. Costs then count up to `1 + noise` times, at random. */
  startBlock(seed: number, noise: number): void {
    this.kernel.startBlock();
    this.kernel.setNoise(seed, noise);
    this.kernel.takeTicks();
  }

  /** The work since the last call. */
  takeTicks(): number {
    return this.kernel.takeTicks();
  }

  /** Works out afresh which routes each lane leaves to an effect. */
  surveyRoutes(): void {
    this.kernel.surveyRoutes();
  }

  /** Those of the lanes in which the fault seems, at a glance, to have this kind of route. */
  promisingLanes(fault: number, lanes: number, route: Route): number {
    return this.kernel.promisingLanes(fault, lanes, route);
  }

  /** The lane whose cube the fault seems to change the least. */
  cheapestLane(fault: number, lanes: number): number {
    return this.kernel.cheapestLane(fault, lanes);
  }

  /** Seeks a test of the fault on its own. A refutation is a proof, and neighbours in a row share what is learnt. */
  searchAlone(fault: number, conflicts: number): Answer {
    return this.kernel.searchAlone(fault, Math.min(conflicts, MOST_CONFLICTS)) as Answer;
  }

  /** Those of the lanes whose cubes agree with the test that `searchAlone` has just found. */
  lanesThatFit(lanes: number): number {
    return this.kernel.lanesThatFit(lanes);
  }

  /** Adds that test to the cube of a lane that it fits. */
  addFound(lane: number): void {
    this.kernel.addFound(lane);
  }

  /** Changes the lane's cube to detect the fault too, if a search with so many conflicts and repairs finds a way. */
  merge(fault: number, lane: number, conflicts: number, repairs: number): Merged {
    return this.kernel.merge(fault, lane, Math.min(conflicts, MOST_CONFLICTS), repairs) as Merged;
  }

  /** As `merge`, for a frozen cube. What follows from the new values is worked out by the next `freezeCubes`. */
  extend(fault: number, lane: number, conflicts: number): Merged {
    return this.kernel.extend(fault, lane, Math.min(conflicts, MOST_CONFLICTS)) as Merged;
  }

  /** Works out what follows from the lanes that have been opened or planted. */
  settleCubes(): void {
    this.kernel.simulateCubes();
    this.kernel.spreadFirm();
  }

  /** Fills empty lanes, from number `first` on, with what each test does for the faults that it is to keep. */
  plant(tests: readonly { pair: Pair; kept: Iterable<number> }[], first: number): void {
    const { kernel } = this;
    tests.forEach(({ pair }, at) => {
      for (const [frame, vector] of [pair.v1, pair.v2].entries()) {
        this.vectorView().set(vector);
        kernel.writeCube(1 << (first + at), frame, this.vector);
      }
    });
    kernel.simulateCubes();
    kernel.surveyRoutes();

    tests.forEach(({ kept }, at) => {
      const lane = 1 << (first + at);
      for (const fault of kept) if (!kernel.hold(fault, lane)) kernel.makeCubesFirm(lane);
    });
    kernel.trimCubes(~(-1 << tests.length) << first);
  }

  /** Takes from the cubes the inputs that their faults no longer need. */
  trimCubes(lanes: number): void {
    this.kernel.trimCubes(lanes);
  }

  /** No value of these cubes is to change any more. */
  freezeCubes(lanes: number): void {
    this.kernel.simulateCubes();
    this.kernel.makeCubesFirm(lanes);
  }

  /** Per source and vector, the lanes whose cubes set it to 0, and those that set it to 1. A view. */
  cubes(): Int32Array {
    this.kernel.readCubes(this.cubeWords);
    return new Int32Array(
      this.memory.buffer,
      this.cubeWords,
      WORDS_PER_SOURCE * this.setting.circuit.sourceCount,
    );
  }

  private vectorView(): Uint8Array {
    return new Uint8Array(this.memory.buffer, this.vector, this.setting.circuit.sourceCount);
  }

  private copy(...arrays: (Int32Array | Int8Array | Uint8Array)[]): number[] {
    return arrays.map(({ buffer, byteOffset, byteLength }) => {
      const address = this.kernel.allocate(byteLength);
      new Uint8Array(this.memory.buffer, address).set(new Uint8Array(buffer, byteOffset, byteLength));
      return address;
    });
  }
}

/** One of `Searcher.cubes`: `X` where it is silent, and where the test mode dictates the value. */
export function cubeIn(cubes: Int32Array, lane: number): Pair {
  const [v1, v2] = [0, 1].map((frame) =>
    new Uint8Array(cubes.length / 4).map((_, source) => {
      const at = 2 * (2 * source + frame);
      return (cubes[at] >>> lane) & 1 ? 0 : (cubes[at + 1] >>> lane) & 1 ? 1 : X;
    }),
  );
  return { v1, v2 };
}

/** A gate takes a node for each pin after its first. After an unknown net it takes two, or six if it is an XOR. */
function mostNodes({ circuit, model }: Setting): number {
  const { netCount, sourceCount, firstGate, kind, fanin } = circuit;
  const hasUnknown = kind.subarray(sourceCount, firstGate).includes(NetKind.Unknown);

  let perFrame = sourceCount;
  for (let gate = firstGate; gate < netCount; gate++) {
    const perPin = !hasUnknown ? 1 : isXor(kind[gate]) ? 6 : 2;
    perFrame += perPin * (pinCount(circuit, gate) - 1);
  }

  const forSearch = Math.min(SEARCH_NODES.least + SEARCH_NODES.perPin * fanin.length, SEARCH_NODES.most);
  return 1 + (model === "transition" ? 2 : 1) * perFrame + forSearch;
}

function outOfMemory(): never {
  throw new InputError("the circuit is too large to generate tests for", "Split it into blocks");
}
