// Decides, for one way of holding the ports during capture, which flip-flops a test can load and observe.
import { type Access, leavesChain, modeOf } from "./access.js";
import type { Stage } from "./chains.js";
import { type Clocking, Clocks } from "./clocks.js";
import type { Control, Controls } from "./controls.js";
import type { Mode } from "./mode.js";
import { namedInputs } from "./options.js";
import { type Position, positionsOf } from "./positions.js";
import { chooseRests, chosenEdges } from "./rests.js";
import type { Bit } from "./structure.js";

/**
 * Why a flip-flop cannot be used.
 * - `overwritten`: the cell after it takes the trailing edge, and captures over its response.
 * - `retiming`: it only passes on the cell before it, which is no loss.
 */
export type Obstacle = "clock" | "reset" | "unscanned" | "domain" | "overwritten" | "retiming";

export interface ScanPlan {
  readonly access: Access;
  /** The ports that the chains need held, but that the tests may set during capture. */
  readonly freed: ReadonlySet<number>;
  readonly capture: Mode;
  readonly clocks: Clocks;
  /** By net: held ports, and clocks at their rests. */
  readonly controls: Controls;
  /** The flip-flops of the circuit, in the order of the netlist. */
  readonly scanned: ReadonlyMap<Bit, Clocking | undefined>;
  /** The flip-flops whose outputs are unknown. */
  readonly excluded: ReadonlyMap<Bit, Obstacle>;
  /** Where full scan is assumed: the flip-flops that scan insertion would have to give a clock or a reset. */
  readonly assumed: ReadonlyMap<Bit, Obstacle>;
  /** Whether a pin with this clocking rises on the second edge of a pulse. */
  readonly trails: (clocking: Clocking) => boolean;
}

export function planCapture(access: Access, freed: ReadonlySet<number> = new Set()): ScanPlan {
  const { structure, options, chains, settled } = access;
  const held = new Map([...access.controls].filter(([net]) => !freed.has(net)));
  const capture = modeOf(structure, held, "capture", settled.levels);
  const clocks = new Clocks(capture, namedInputs(structure, options.clocks));

  const traced = new Map(structure.flipFlops.map((bit) => [bit, usableClocking(access, clocks, bit)]));
  const capturing = [...traced.values()].filter((clocking) => clocking !== undefined);
  const chosen = chosenEdges(access, capturing);
  const shiftOnly = pulsedOnlyInShift(access, capturing);
  const rests = chooseRests(access, [...capturing, ...shiftOnly], chosen);

  const controls = new Map<number, Control>(held);
  for (const [net, value] of rests) {
    const isIdle = chosen.size > 0 ? !chosen.has(net) : shiftOnly.some(({ port }) => port === net);
    if (!controls.has(net)) controls.set(net, { role: isIdle ? "idle-clock" : "clock", value });
  }

  const trails = ({ port, falling }: Clocking): boolean => Number(falling) !== rests.get(port);
  const stages = new Map(chains.flatMap((chain) => chain.stages.map((stage) => [stage.bit, stage])));
  const controlObstacle = (bit: Bit): Obstacle | undefined => {
    const [clocking, stage] = [traced.get(bit), stages.get(bit)];
    if (bit.state.clock && !clocking) return "clock";
    if (clocking && chains.length > 0) {
      if (clocking.rest !== undefined && clocking.rest !== rests.get(clocking.port)) return "clock";
      // Otherwise scan enable would itself make an edge, as it switches between two clocks.
      if (stage && trails(stage.clocking) !== trails(clocking)) return "clock";
    }
    return isResetUnderControl(capture, bit, freed) ? undefined : "reset";
  };

  const displaced = new Map<Bit, Obstacle>();
  for (const chain of chains) {
    for (const position of positionsOf(chain, ({ clocking }) => trails(clocking)))
      markDisplaced(position, clocks, trails, displaced);
  }

  const plan = {
    scanned: new Map<Bit, Clocking | undefined>(),
    excluded: new Map<Bit, Obstacle>(),
    assumed: new Map<Bit, Obstacle>(),
  };
  for (const [bit, clocking] of traced) {
    if (settled.levels.has(bit.node)) continue;
    const inDomain = chosen.size === 0 || (!!clocking && chosen.get(clocking.port) === clocking.falling);
    const uncontrolled = controlObstacle(bit);
    let obstacle: Obstacle | undefined = inDomain ? undefined : "domain";

    if (chains.length > 0)
      obstacle ??= uncontrolled ?? (stages.has(bit) ? displaced.get(bit) : shiftObstacle(access, bit));
    else if (uncontrolled && !obstacle) plan.assumed.set(bit, uncontrolled);

    if (obstacle) plan.excluded.set(bit, obstacle);
    else plan.scanned.set(bit, clocking);
  }
  return { access, freed, capture, clocks, controls, trails, ...plan };
}

/** Why a flip-flop is on no chain. */
export function shiftObstacle({ shifting }: Access, bit: Bit): Obstacle {
  if (!shifting) return "unscanned";
  if (shifting.clocks.of(bit)?.gates.length !== 0) return "clock";
  return shifting.clocks.mode.isUnforced(bit) ? "unscanned" : "reset";
}

/**
 * With no chains, latches are unknown, and with them the enable of a gate that is made of several cells. A gate before
 * the other edge would have the tests depend on how the clock rests. Scan insertion is assumed to mend both.
 */
function usableClocking({ chains }: Access, clocks: Clocks, bit: Bit): Clocking | undefined {
  const clocking = clocks.of(bit);
  if (chains.length > 0 || !clocking?.gates.length) return clocking;
  const isPlain =
    clocking.gates.every(({ integrated }) => integrated) && clocking.rest === Number(clocking.falling);
  return isPlain ? clocking : undefined;
}

/** The clockings, during shift, from ports that clock nothing during capture. */
function pulsedOnlyInShift(
  { chains, shifting, settled, structure }: Access,
  capturing: readonly Clocking[],
): Clocking[] {
  const ports = new Set(capturing.map(({ port }) => port));
  const ofChains = chains.flatMap(({ stages }) => stages.map(({ clocking }) => clocking));
  const ofSetup = structure.flipFlops.flatMap(
    (bit) => (settled.levels.has(bit.node) && shifting?.clocks.of(bit)) || [],
  );
  return [...ofChains, ...ofSetup].filter(({ port }) => !ports.has(port));
}

/** Each of set and clear is off, or comes straight from a freed port: logic before it could glitch. */
function isResetUnderControl(capture: Mode, { instance, state }: Bit, freed: ReadonlySet<number>): boolean {
  return [state.clear, state.preset].every(
    (formula) =>
      capture.valueOf(instance, formula) === 0 || freed.has(capture.trace(instance, formula)?.node ?? -1),
  );
}

/** Only one flip-flop of a position can be loaded and unloaded: the last that does more than pass a value on. */
function markDisplaced(
  { stages }: Position,
  clocks: Clocks,
  trails: ScanPlan["trails"],
  displaced: Map<Bit, Obstacle>,
): void {
  const passesOn = (stage: Stage, from: Stage): boolean => {
    // Open between pulses, it shows the cell before it as soon as the chip shifts again.
    if (stage.bit.state.kind === "latch" && trails(stage.clocking)) return true;
    const clocking = clocks.of(stage.bit);
    const isPulsedWithIt = clocking?.gates.length === 0 && clocking.port === clocks.of(from.bit)?.port;
    return isPulsedWithIt && clocks.mode.isUnforced(stage.bit) && !leavesChain(stage, clocks.mode);
  };

  let last = stages.length - 1;
  for (; last > 0 && passesOn(stages[last].stage, stages[last - 1].stage); last--) {
    if (stages.slice(0, last).every(({ stage }) => stage.bit.state.kind === "latch")) break;
    displaced.set(stages[last].stage.bit, "retiming");
  }
  for (const { stage } of stages.slice(0, Math.max(last, 0))) displaced.set(stage.bit, "overwritten");
}
