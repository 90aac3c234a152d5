// A ring with an odd number of inversions never rests while it is enabled. It draws current and couples into the
// logic on a tester, and stops a simulator with no delays altogether. So a port that stills it is held.
import { isCombinational, NONE } from "@atspeed/design";
import { inputsOf } from "@atspeed/design/logic";
import { NetReads } from "../net-reads.js";
import { type Controls, holding, modeOf } from "./controls.js";
import type { Mode } from "./mode.js";
import type { Structure } from "./structure.js";

const MOST_PORTS_TRIED = 16;
const loopsOfGates = new WeakMap<Structure, number[]>();

/** The controls with the ports that stop oscillators, and a net of each oscillator that these make constant. */
export function stillOscillators(
  structure: Structure,
  start: Controls,
): { controls: Controls; stilled: number[] } {
  const steadyUnder = (controls: Controls): Mode => modeOf(structure, controls, "steady");
  const looped = combinationalLoops(structure);
  if (looped.length === 0) return { controls: start, stilled: [] };

  let controls = start;
  const before = steadyUnder(start);
  let running = looped.filter((net) => before.levelOf(net) === undefined);
  for (const port of portsBefore(before, running).slice(0, MOST_PORTS_TRIED)) {
    for (const value of [0, 1] as const) {
      // With the port at the other level, a ring is a wire from its own complement.
      const enabled = steadyUnder(holding(controls, "held", new Map([[port, value ? 0 : 1]])));
      const held = holding(controls, "held", new Map([[port, value]]));
      const stopped = steadyUnder(held);
      if (!running.some((net) => stopped.levelOf(net) !== undefined && invertsItself(enabled, net))) continue;

      controls = held;
      running = running.filter((net) => stopped.levelOf(net) === undefined);
      break;
    }
  }
  const final = steadyUnder(controls);
  return { controls, stilled: looped.filter((net) => final.levelOf(net) !== undefined) };
}

/** The nets on loops of gates, and of these latches. */
export function combinationalLoops(structure: Structure, latches?: ReadonlySet<number>): number[] {
  if (latches?.size) return findLoops(structure, latches);
  const looped = loopsOfGates.get(structure) ?? findLoops(structure);
  loopsOfGates.set(structure, looped);
  return looped;
}

function findLoops({ flat }: Structure, latches?: ReadonlySet<number>): number[] {
  const reads = new NetReads(flat.netCount, (net, list) => {
    const instance = flat.driver[net];
    if (instance < 0 || !(isCombinational(flat.cells[instance]) || latches?.has(instance))) return;

    const { pins, outputs } = flat.cells[instance];
    for (let pin = 0; pin < pins.length; pin++) {
      const read = flat.netOn(instance, pin);
      if (read !== NONE && !outputs.some((output) => output.pin === pin)) list.push(read);
    }
  });
  return reads.netsOnLoops();
}

function portsBefore(mode: Mode, nets: readonly number[]): number[] {
  const origins = nets.flatMap((net) => {
    const term = mode.definitionOf(net);
    return term
      ? inputsOf(mode.residual(term.instance, term.formula)).map((node) => mode.origin(node).node)
      : [];
  });
  return [...new Set(origins)].filter((node) => mode.isPort(node));
}

/** Whether wires alone lead from a net back to its own complement. */
function invertsItself(mode: Mode, net: number): boolean {
  const passed = new Set<number>();
  let at = { node: net, inverted: false };
  do {
    passed.add(at.node);
    const step = mode.wireInto(at.node);
    if (!step) return false;
    at = { node: step.node, inverted: at.inverted !== step.inverted };
  } while (!passed.has(at.node));
  return at.node === net && at.inverted;
}
