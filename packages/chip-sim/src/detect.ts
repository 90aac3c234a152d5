// Fault simulation with a fault per lane. Lanes share their times, so a batch is of one shape of program and one delay.
import { oneOf } from "@atspeed/circuit";
import { type Block, type FlatNetlist, Level, type Program, type Run } from "@atspeed/design";
import { Faults, type PinFault } from "./engine/faults.js";
import { LANES } from "./engine/kernel.js";
import { Machine } from "./engine/machine.js";
import { Player, type Seen } from "./engine/player.js";
import { placeOf } from "./model/model.js";
import { powerUpState, type SimulationOptions } from "./options.js";
import { checkBlock, haveOneShape, portsOf } from "./runs.js";

/** The runs of a long program that all faults get, and how many times as many each further stage has. */
const FIRST_RUNS = 32;
const GROWTH = 8;

/** A fault, and the program to try on it from power-up. Trials may share a program, or some of its blocks. */
export interface Trial {
  readonly fault: PinFault;
  readonly program: Program;
}

interface Prepared {
  readonly index: number;
  readonly fault: PinFault;
  readonly runs: readonly Run[];
  /** The kinds of its cell, its pin and itself. */
  readonly role: string;
}

/** Sets `detected` for each trial that fails, and yields after each batch. */
export function* detect(
  flat: FlatNetlist,
  trials: readonly Trial[],
  options: SimulationOptions,
  detected: boolean[],
): Generator<void, void> {
  const state = powerUpState(options);
  if (trials.length === 0) return;

  for (const { fault } of trials) checkFault(flat, fault);
  const groups = groupsOf(flat, trials);
  const programs = new Set(groups.flat().map(({ runs }) => runs));
  const places = trials.map(({ fault }) => placeOf(fault));
  const machine = new Machine(flat, { places, ...portsOf(programs) });
  for (const group of groups) {
    // Most faults show early in a long program. Those that do not are packed into fewer batches, and start again.
    for (let left = group, runs = FIRST_RUNS; left.length > 0; runs *= GROWTH) {
      const isLast = left.length <= LANES || 2 * runs >= group[0].runs.length;
      for (let first = 0; first < left.length; first += LANES) {
        const batch = left.slice(first, first + LANES);
        machine.powerUp(state);
        machine.kernel.withScratch(() =>
          playBatch(machine, batch, isLast ? Infinity : runs, detected, options),
        );
        yield;
      }
      left = isLast ? [] : left.filter(({ index }) => !detected[index]);
    }
  }
}

function playBatch(
  machine: Machine,
  batch: readonly Prepared[],
  mostRuns: number,
  detected: boolean[],
  { signal }: SimulationOptions,
): void {
  const faultOfLane = Array.from({ length: LANES }, (_, lane) => (batch[lane] ?? batch[0]).fault);
  const faults = new Faults(machine, faultOfLane);
  const player = new Player(machine, { faults, delay: delayOf(batch[0].fault), signal });
  const lanes = [...batch.keys()];
  const steps = Math.min(mostRuns, batch[0].runs.length);

  for (let step = 0; step < steps && batch.some(({ index }) => !detected[index]); step++) {
    const runs = batch.map((trial) => trial.runs[step]);
    player.play(lanes, runs).forEach((seen, lane) => {
      detected[batch[lane].index] ||= contradicts(runs[lane], seen);
    });
  }
}

/** Whether a strobe gave 0 where it expects 1, or the reverse. */
function contradicts({ events }: Run, { strobes }: Seen): boolean {
  return events.some(({ values }, event) => {
    const strobed = strobes[event];
    for (let row = 0; row < strobed.length; row += values.length) {
      for (let at = 0; at < values.length; at++)
        if (values[at] + strobed[row + at] === Level.Low + Level.High) return true;
    }
    return false;
  });
}

/**
 * The trials that can share a batch, with the faults of one role together. Few roles bring much logic into a shift, as a scan enable that is stuck inactive
 * does, and thus few batches pay for that.
 */
function groupsOf(flat: FlatNetlist, trials: readonly Trial[]): Prepared[][] {
  const shapes = new Shapes(flat);
  const pinRoles = flat.cells.flatMap(({ pins, states }) => pins.map((pin) => `${states[0]?.kind} ${pin}`));
  const groups = new Map<string, Prepared[]>();
  trials.forEach(({ fault, program }, index) => {
    const { runs, shape } = shapes.of(program);
    const key = `${shape} ${delayOf(fault)}`;
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push({ index, fault, runs, role: `${"slot" in fault ? pinRoles[fault.slot] : ""} ${fault.kind}` });
  });

  const byRole = (a: Prepared, b: Prepared): number =>
    a.role === b.role ? placeOf(a.fault) - placeOf(b.fault) : a.role < b.role ? -1 : 1;
  return [...groups.values()].map((group) => group.sort(byRole));
}

/** Reads and checks each program once, and numbers their shapes. */
class Shapes {
  readonly #programs = new Map<Program, { runs: Run[]; shape: number }>();
  readonly #checked = new Set<Block>();
  /** The runs of the first program of each shape. */
  readonly #examples: Run[][] = [];

  constructor(readonly flat: FlatNetlist) {}

  of(program: Program): { runs: Run[]; shape: number } {
    const known = this.#programs.get(program);
    if (known) return known;

    const runs = [...program].flatMap((block) => {
      if (!this.#checked.has(block)) checkBlock(this.flat, block);
      this.#checked.add(block);
      return block.runs;
    });
    let shape = this.#examples.findIndex(
      (example) => example.length === runs.length && example.every((run, at) => haveOneShape(run, runs[at])),
    );
    if (shape < 0) shape = this.#examples.push(runs) - 1;
    this.#programs.set(program, { runs, shape });
    return { runs, shape };
  }
}

function delayOf(fault: PinFault): number {
  return "delay" in fault && fault.kind.startsWith("slow") ? fault.delay : 0;
}

function checkFault(flat: FlatNetlist, fault: PinFault): void {
  const kind = oneOf("kind", fault.kind ?? "", ["stuck-at-0", "stuck-at-1", "slow-to-rise", "slow-to-fall"]);
  if (kind.startsWith("slow") && !(delayOf(fault) > 0))
    throw new RangeError(`a ${kind} fault needs a delay above 0`);

  const [what, index, count] =
    "slot" in fault ? ["slot", fault.slot, flat.slotNet.length] : ["port", fault.port, flat.ports.length];
  if (!(Number.isInteger(index) && index >= 0 && index < count))
    throw new RangeError(`the design has no ${what} ${index}`);
}
