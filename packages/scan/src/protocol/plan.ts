// Decides, for one way of holding the ports during capture, which flip-flops a test can load and observe.
import type { Access } from "./access.js";
import { bitsOnChains } from "./chains.js";
import { type Clocking, Clocks } from "./clocks.js";
import { type Control, type Controls, modeOf } from "./controls.js";
import { type Displacement, findDisplaced } from "./displaced.js";
import type { Mode } from "./mode.js";
import { namedInputs } from "./options.js";
import { chooseRests, chosenEdges } from "./rests.js";
import type { Bit } from "./structure.js";

/** Why a flip-flop cannot be used. */
export type Obstacle = "clock" | "reset" | "unscanned" | "domain" | Displacement;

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

/** A plan before its flip-flops are sorted. */
type Pulsing = Omit<ScanPlan, "scanned" | "excluded" | "assumed">;

export function planCapture(access: Access, freed: ReadonlySet<number> = new Set()): ScanPlan {
  const { structure, options, chains, settled } = access;
  const held = new Map([...access.controls].filter(([net]) => !freed.has(net)));
  const capture = modeOf(structure, held, "capture", settled.levels);
  const clocks = new Clocks(capture, namedInputs(structure, options.clocks));

  // What the set-up has settled captures nothing, so a clock of such flip-flops alone is idle.
  const capturing = structure.flipFlops.flatMap((bit) =>
    settled.levels.has(bit.node) ? [] : (usableClocking(access, clocks, bit) ?? []),
  );
  const chosen = chosenEdges(access, capturing);
  const shiftOnly = pulsedOnlyInShift(access, capturing);
  const rests = chooseRests(access, [...capturing, ...shiftOnly], chosen);

  const controls = new Map<number, Control>(held);
  for (const [net, value] of rests) {
    const isIdle = chosen.size > 0 ? !chosen.has(net) : shiftOnly.some(({ port }) => port === net);
    if (!controls.has(net)) controls.set(net, { role: isIdle ? "idle-clock" : "clock", value });
  }

  const trails = ({ port, falling }: Clocking): boolean => Number(falling) !== rests.get(port);
  const pulsing = { access, freed, capture, clocks, controls, trails };
  return { ...pulsing, ...sortFlipFlops(pulsing, chosen, findDisplaced(chains, { clocks, rests, trails })) };
}

/** `chosen` has the user's domains, as `chosenEdges` gives them. */
function sortFlipFlops(
  pulsing: Pulsing,
  chosen: ReadonlyMap<number, boolean>,
  displaced: ReadonlyMap<Bit, Obstacle>,
): Omit<ScanPlan, keyof Pulsing> {
  const { access, clocks } = pulsing;
  const onChain = bitsOnChains(access.chains);
  const scanned = new Map<Bit, Clocking | undefined>();
  const [excluded, assumed] = [new Map<Bit, Obstacle>(), new Map<Bit, Obstacle>()];

  for (const bit of access.structure.flipFlops) {
    if (access.settled.levels.has(bit.node)) continue;
    const clocking = usableClocking(access, clocks, bit);
    const inDomain = chosen.size === 0 || (!!clocking && chosen.get(clocking.port) === clocking.falling);
    let obstacle = inDomain ? controlObstacle(pulsing, bit, clocking, onChain.has(bit)) : "domain";

    if (access.chains.length > 0)
      obstacle ??= onChain.has(bit) ? displaced.get(bit) : shiftObstacle(access, bit);
    else if (obstacle && inDomain) {
      assumed.set(bit, obstacle);
      obstacle = undefined;
    }

    if (obstacle) excluded.set(bit, obstacle);
    else scanned.set(bit, clocking);
  }
  return { scanned, excluded, assumed };
}

/** Whether the tester lacks control of a flip-flop's clock or reset during capture. */
function controlObstacle(
  { access, capture, controls, freed, trails }: Pulsing,
  bit: Bit,
  clocking: Clocking | undefined,
  isOnChain: boolean,
): Obstacle | undefined {
  if (bit.state.clock && !clocking) return "clock";

  if (clocking && access.chains.length > 0) {
    if (!suitsRest(clocking, controls)) return "clock";
    // Otherwise scan enable would itself make an edge, as it switches between two clocks.
    const shifting = isOnChain ? access.shifting?.clocks.of(bit) : undefined;
    if (shifting && trails(shifting) !== trails(clocking)) return "clock";
  }
  return isResetUnderControl(capture, bit, freed) ? undefined : "reset";
}

/** Whether the clock gates on the way have their latches open while the port rests. */
export function suitsRest({ port, rest }: Clocking, controls: Controls): boolean {
  return rest === undefined || rest === controls.get(port)?.value;
}

/** Why a flip-flop is on no chain. */
function shiftObstacle({ nearest: shifting }: Access, bit: Bit): Obstacle {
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
