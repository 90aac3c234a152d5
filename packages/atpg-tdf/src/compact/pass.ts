// Every region adds its values to the same pairs, so a design needs about as many as its hardest region. Pairs
// stand in groups. Each region goes through the groups in order, and opens a new one when it has passed them all.
// Tasks on different regions and different groups do not depend on one another, and run side by side.
import type { Pair } from "@atspeed/circuit";
import { runInOrder, type RunOptions } from "@atspeed/tasks";
import { type Backlog, compactJob, type CompactSetting, type CompactTask } from "./task.js";

/** It does not follow the executor, since the tasks would then do so too. */
const TASKS_AT_ONCE = 32;

/** So that regions can follow one another closely. */
const MOST_CUBES_PER_GROUP = 12;

/** A region's faults, and the sources that they depend on. */
interface Workload {
  backlog: Backlog;
  sources: Int32Array;
}

interface Group {
  readonly cubes: Pair[];
  isBusy: boolean;
}

interface Visitor extends Workload {
  /** The group that it is at, and its first pair there that it has not been through. */
  group: number;
  offset: number;
}

/** One whole set of tests, as cubes, and the work that it took. */
export async function generatePass(
  setting: CompactSetting,
  regions: readonly Workload[],
  pass: number,
  options: RunOptions,
): Promise<{ cubes: Pair[]; ticks: number }> {
  const groups: Group[] = [];
  const visitors = new Set(regions.map((region): Visitor => ({ ...region, group: 0, offset: 0 })));
  const faultsLeft = (): number => [...visitors].reduce((sum, { backlog }) => sum + backlog.faults.length, 0);
  const total = faultsLeft();
  const running: Visitor[] = [];
  let [stream, ticks] = [pass << 24, 0];

  function taskFor(visitor: Visitor): CompactTask {
    const group = (groups[visitor.group] ??= { cubes: [], isBusy: false });
    group.isBusy = true;
    running.push(visitor);
    const reserved = new Uint8Array(setting.circuit.sourceCount);
    for (const other of visitors) {
      if (other !== visitor && other.group <= visitor.group)
        for (const source of other.sources) reserved[source] = 1;
    }
    const bases = group.cubes.slice(visitor.offset);
    const mostCubes = visitors.size > 1 ? MOST_CUBES_PER_GROUP : Infinity;
    return { ...visitor.backlog, bases, mostCubes, reserved, stream: stream++ };
  }

  const tasks: Iterator<CompactTask> = {
    next() {
      const ready = [...visitors].find(({ group }) => !groups[group]?.isBusy);
      return ready ? { value: taskFor(ready) } : { done: true, value: undefined };
    },
  };
  const inputs = { [Symbol.iterator]: () => tasks };
  for await (const outcome of runInOrder(compactJob, setting, inputs, {
    ...options,
    window: TASKS_AT_ONCE,
  })) {
    const visitor = running.shift()!;
    const group = groups[visitor.group];
    for (const cube of outcome.cubes) group.cubes[visitor.offset++] = cube;
    group.isBusy = false;
    if (visitor.offset === group.cubes.length) [visitor.group, visitor.offset] = [visitor.group + 1, 0];
    [visitor.backlog, visitor.sources] = [outcome.backlog, outcome.sources];
    if (outcome.backlog.faults.length === 0) visitors.delete(visitor);
    ticks += outcome.ticks;
    const fraction = (1 - faultsLeft() / total) ** 2;
    options.onProgress?.({ phase: `generating tests, pass ${pass + 1}`, fraction });
  }
  return { cubes: groups.flatMap(({ cubes }) => cubes), ticks };
}
