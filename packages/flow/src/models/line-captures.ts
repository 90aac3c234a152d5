// Line faults on a chip that is tested in several captures. Each capture gets the faults that those before it left.
import type { LineClassification, LineTestOptions, LineTests } from "@atspeed/atpg-tdf";
import type { Circuit } from "@atspeed/circuit";
import { gradeLineFaults, lineFaultOf, type LineGrade, type LineOptions } from "@atspeed/fault-sim";
import type { TestedDesign, TestGroup } from "@atspeed/pattern-io";
import type { FaultStatus } from "../faults/counts.js";
import type { Request } from "../faults/model.js";
import { capturesOf, groupOf } from "../tests/captures.js";
import { maskedGroup, masksFor } from "../timing/masks.js";
import { retryMasked } from "../timing/retry.js";
import { onUntimedPathsOnly } from "../timing/untimed-faults.js";

type Generate = (circuit: Circuit, options: LineTestOptions) => Promise<LineTests>;

/** The captures that a request's tests can use. */
export function capturesFor({ chip, mode, vectors, options }: Request): readonly TestedDesign[] {
  const { main, static: still, atSpeed } = capturesOf(chip);
  if (vectors === 1) return still;
  // No tester applies such pairs through chains, so no clock stands in their way.
  if (mode.launch === "enhanced") return [{ ...main, circuit: chip.protocol?.circuit ?? chip.circuit }];
  // A shift needs every clock, and the longest paths must all be measured in one circuit.
  return mode.launch === "shift" || options.timingAware ? [main] : atSpeed;
}

/**
 * Returns the function that tells the faults on which a launch gives no verdict. The circuit has scan enable off under
 * both vectors. A shift has it on under the first, so behind it the circuit does not know where a transition starts.
 */
export function beyondLaunch(
  { circuit, scan }: TestedDesign,
  launch?: TestGroup["launch"],
): (fault: number) => boolean {
  const enables = launch === "shift" ? scan?.ports.filter(({ role }) => role === "scan-enable") : undefined;
  if (!enables?.length || !scan?.chains.length) return () => false;

  const behind = new Uint8Array(circuit.netCount);
  for (const { name } of enables)
    if (circuit.netNames.includes(name)) behind[circuit.netNames.indexOf(name)] = 1;
  circuit.fanin.forEach((net, pin) => (behind[circuit.pinGate[pin]] |= behind[net]));
  return (fault) => behind[lineFaultOf(circuit, fault).net] === 1;
}

/** What is known of a list of faults after some captures. */
export class Tally {
  readonly groups: TestGroup[] = [];
  readonly #firstPair: Int32Array;
  readonly #timesDetected: Int32Array;
  /** Per fault, the status that it has unless it is detected. It is untestable only if every capture says so. */
  readonly #otherwise: FaultStatus[];
  /** The places of the faults that have tests, but none so far whose response the timing promises. */
  readonly #masked = new Set<number>();
  #pairs = 0;

  constructor(
    private readonly request: Request,
    readonly list: Int32Array,
    readonly detections = 1,
  ) {
    this.#firstPair = new Int32Array(list.length).fill(-1);
    this.#timesDetected = new Int32Array(list.length);
    this.#otherwise = new Array<FaultStatus>(list.length).fill("untestable");
  }

  get grade(): LineGrade {
    const detected = this.#firstPair.reduce((sum, pair) => sum + Number(pair >= 0), 0);
    return {
      faults: BigInt(this.list.length),
      detected: BigInt(detected),
      list: this.list,
      firstPair: this.#firstPair,
      timesDetected: this.#timesDetected,
      pairsGraded: this.#pairs,
    };
  }

  readonly statusAt = (place: number): FaultStatus =>
    this.#firstPair[place] >= 0 ? "detected" : this.#otherwise[place];

  readonly isBlockedByTiming = (place: number): boolean =>
    this.#masked.has(place) && this.statusAt(place) === "blocked";

  /** Grades given tests against the faults that are left. */
  async addGiven(given: TestGroup, options: LineOptions): Promise<void> {
    const group = this.request.vectors === 2 ? maskedGroup(this.request.chip, given) : given;
    const isBeyond = beyondLaunch(group.capture, options.model === "transition" ? group.launch : "static");
    const left = this.#left().filter((place) => !isBeyond(this.list[place]));
    const maskOutputs = options.maskOutputs || group.maskOutputs;
    const faults = left.map((place) => this.list[place]);
    this.#count(
      group,
      left,
      await gradeLineFaults(group.capture.circuit, group.pairs, {
        ...options,
        maskOutputs,
        unobserved: group.unobserved,
        maskOf: group.maskOf,
        faults,
      }),
    );
  }

  /** Generates tests for the faults that are left. */
  async addGenerated(capture: TestedDesign, options: LineTestOptions, generate: Generate): Promise<void> {
    const { request } = this;
    const { circuit } = capture;
    const launch = request.vectors === 2 ? (request.mode.launch ?? "enhanced") : "static";
    const isBeyond = beyondLaunch(capture, launch);
    for (const place of this.#left()) if (isBeyond(this.list[place])) this.#otherwise[place] = "blocked";

    const masks = masksFor(request.chip, circuit, launch);
    const isUntimed = masks ? onUntimedPathsOnly(request, circuit) : (): boolean => false;
    const open = this.#left().filter((place) => !isBeyond(this.list[place]));
    const left = open.filter((place) => !isUntimed(this.list[place]));
    const {
      patterns: pairs,
      grade,
      statusOf,
    } = await generate(circuit, { ...options, faults: this.#faultsAt(left) });
    left.forEach((place, at) => this.#record(place, statusOf(at)));

    const group = groupOf(capture, { pairs, mode: request.mode, isStatic: request.vectors === 1 });
    if (!masks) return this.#count(group, left, grade);

    const { classifyLineFaults } = await import("@atspeed/atpg-tdf");
    const untimed = open.filter((place) => isUntimed(this.list[place]));
    const classes = await classifyLineFaults(circuit, { ...options, faults: this.#faultsAt(untimed) });
    untimed.forEach((place, at) => this.#record(place, classes.statusOf(at)));

    await this.addGiven(group, { ...options, signal: undefined });
    const stillMasked = (): Int32Array => this.#faultsAt(left.filter(this.isBlockedByTiming));
    for await (const more of retryMasked(group, masks, stillMasked, options))
      await this.addGiven({ ...group, pairs: more }, { ...options, signal: undefined });
  }

  /** A fault that has a test is blocked, unless simulation under the masks detects it. */
  #record(place: number, status: FaultStatus): void {
    const hasTest = status === "detected" || status === "testable";
    if (hasTest && this.request.chip.timing) this.#masked.add(place);
    if (status !== "untestable" && this.#otherwise[place] !== "aborted")
      this.#otherwise[place] = hasTest ? "blocked" : status;
  }

  #faultsAt(places: Int32Array): Int32Array {
    return places.map((place) => this.list[place]);
  }

  #left(): Int32Array {
    return this.list.map((_, place) => place).filter((place) => this.#timesDetected[place] < this.detections);
  }

  #count(group: TestGroup, places: Int32Array, { firstPair, timesDetected, pairsGraded }: LineGrade): void {
    places.forEach((place, at) => {
      if (this.#firstPair[place] < 0 && firstPair[at] >= 0)
        this.#firstPair[place] = this.#pairs + firstPair[at];
      this.#timesDetected[place] = Math.min(this.detections, this.#timesDetected[place] + timesDetected[at]);
    });
    this.#pairs += pairsGraded;
    this.groups.push(group);
  }
}

/** A fault is testable if it is so in one of the ways, and untestable if it is so in all. */
export async function classifyInTurn(
  list: Int32Array,
  ways: readonly ((faults: Int32Array) => Promise<LineClassification>)[],
): Promise<(place: number) => FaultStatus> {
  const statuses = new Array<FaultStatus>(list.length).fill("untestable");
  for (const classify of ways) {
    const left = list.map((_, place) => place).filter((place) => statuses[place] !== "testable");
    const { statusOf } = await classify(left.map((place) => list[place]));
    left.forEach((place, at) => {
      if (statusOf(at) !== "untestable") statuses[place] = statusOf(at);
    });
  }
  return (place) => statuses[place];
}
