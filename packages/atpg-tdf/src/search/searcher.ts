import { InputError, isXor, NetKind, type Pair, pinCount } from "@atspeed/circuit";
import { KERNEL } from "../kernel.generated.js";
import type { Setting } from "../setting.js";

/** The part of the WebAssembly API that is used here. Its types otherwise come only with those of the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => { readonly buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
};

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
  | "possibleLanes"
  | "invitingLanes"
  | "cheapestLane"
  | "searchAlone"
  | "merge"
  | "draftFound"
  | "propose"
  | "justifyDraft"
  | "freezeInputs"
  | "dropDraft"
  | "adoptGuide"
  | "saveCubes"
  | "readCube"
  | "writeGuide"
  | "simulateGuides"
  | "takeTicks";

export const Answer = { Found: 0, Refuted: 1, GaveUp: 2 } as const;
export type Answer = (typeof Answer)[keyof typeof Answer];

/** The kernel has a word of lanes, and keeps one bit of it for itself. */
export const MOST_CUBES = 31;
/** That bit, under which the draft counts as a lane. */
export const DRAFT = 1 << 31;
/** Saved cubes have the lanes of each value under each vector. */
const WORDS_PER_SOURCE = 4;
const NO_GUIDE = 0;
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
  /** Room for the saved cubes. */
  private readonly cubes: number;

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
    this.cubes = kernel.allocate(4 * WORDS_PER_SOURCE * sourceCount);
  }

  /** Takes up saved cubes, or empties every lane. Costs then count up to `1 + noise` times, at random. */
  startBlock(seed: number, noise: number, cubes?: Int32Array): void {
    if (cubes) this.cubesView().set(cubes);
    else this.cubesView().fill(0);
    this.kernel.startBlock(this.cubes);
    this.kernel.setNoise(seed, noise);
    this.kernel.takeTicks();
  }

  /** The cubes of all lanes, for `startBlock`. */
  saveCubes(): Int32Array {
    this.kernel.saveCubes(this.cubes);
    return this.cubesView().slice();
  }

  /** The work since the last call. */
  takeTicks(): number {
    return this.kernel.takeTicks();
  }

  /** Works out afresh which routes the cubes, or the guides, leave to an effect. */
  surveyRoutes(under: "cubes" | "guides"): void {
    this.kernel.surveyRoutes(Number(under === "guides"));
  }

  /** Those of the lanes whose cubes do not rule the fault out at a glance. */
  possibleLanes(fault: number, lanes: number): number {
    return this.kernel.possibleLanes(fault, lanes);
  }

  /** Those of the lanes in which a route is open from the fault's stem. */
  invitingLanes(fault: number, lanes: number): number {
    return this.kernel.invitingLanes(fault, lanes);
  }

  /** The lane in which the fault seems to need the fewest further inputs. */
  cheapestLane(fault: number, lanes: number): number {
    return this.kernel.cheapestLane(fault, lanes);
  }

  /** Seeks a test of the fault on its own. A refutation is a proof, and neighbours in a row share what is learnt. */
  searchAlone(fault: number, conflicts: number): Answer {
    return this.kernel.searchAlone(fault, Math.min(conflicts, MOST_CONFLICTS)) as Answer;
  }

  /** Extends the lane's frozen cube to detect the fault too, if a short search finds a way. */
  merge(fault: number, lane: number, conflicts: number): boolean {
    return this.kernel.merge(fault, lane, Math.min(conflicts, MOST_CONFLICTS)) !== 0;
  }

  /** Starts a draft with the test that `searchAlone` has just found. Until `freezeDraft`, only the draft may be searched. */
  draftFound(): void {
    this.kernel.draftFound();
  }

  /** Starts a draft with faults that the lane's guide detects. False, with no draft, only for want of room. */
  draftByGuide(faults: Iterable<number>, lane: number): boolean {
    let isWhole = true;
    for (const fault of faults) isWhole &&= this.kernel.propose(fault, lane, MOST_CONFLICTS) !== 0;
    isWhole &&= this.kernel.justifyDraft(lane, MOST_CONFLICTS) !== 0;
    if (!isWhole) this.kernel.dropDraft();
    return isWhole;
  }

  /** Adds a fault to the draft on trial, unless implication shows that they clash. */
  propose(fault: number, conflicts: number): boolean {
    return this.kernel.propose(fault, NO_GUIDE, Math.min(conflicts, MOST_CONFLICTS)) !== 0;
  }

  /** Seeks inputs for the whole draft. If it finds none, the faults on trial leave it. */
  justifyDraft(conflicts: number): boolean {
    return this.kernel.justifyDraft(NO_GUIDE, Math.min(conflicts, MOST_CONFLICTS)) !== 0;
  }

  /** Ends the draft, and makes the inputs that justify it the cube of an empty lane. */
  freezeDraft(lane: number): void {
    this.kernel.dropDraft();
    this.kernel.freezeInputs(lane);
  }

  /** Makes the whole guide the cube of an empty lane. */
  adoptGuide(lane: number): void {
    this.kernel.adoptGuide(lane);
  }

  /** Gives the lanes from number `first` on a guide each. */
  guideBy(pairs: readonly Pair[], first = 0): void {
    pairs.forEach(({ v1, v2 }, at) => {
      for (const [frame, vector] of [v1, v2].entries()) {
        this.vectorView().set(vector);
        this.kernel.writeGuide(1 << (first + at), frame, this.vector);
      }
    });
    this.kernel.simulateGuides();
  }

  /** The cube of a lane: `X` where it is silent, and where the test mode dictates the value. */
  cubeOf(lane: number): Pair {
    const [v1, v2] = [0, 1].map((frame) => {
      this.kernel.readCube(lane, frame, this.vector);
      return this.vectorView().slice();
    });
    return { v1, v2 };
  }

  private cubesView(): Int32Array {
    return new Int32Array(
      this.memory.buffer,
      this.cubes,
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
