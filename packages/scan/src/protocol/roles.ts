// The search only holds ports. Here they are told apart: scan enables, resets, and the rest.
import type { Shifting, Stage } from "./chains.js";
import { Clocks } from "./clocks.js";
import { type Controls, hasScanEnable, holdResets, modeOf, without } from "./controls.js";
import { type Mode, sameWire } from "./mode.js";
import { isBetter, type Score } from "./score.js";
import type { Trial } from "./search.js";
import type { Shields } from "./shields.js";
import type { Structure } from "./structure.js";

/** Whether a stage takes something else than the cell before it in this mode. */
export function leavesChain({ bit, feed }: Stage, capture: Mode): boolean {
  return !sameWire(capture.trace(bit.instance, bit.state.data), feed);
}

/** A reset or an enable also takes a cell off its chain, but gives it only a constant or its own value. */
export function capturesLogic(stage: Stage, capture: Mode): boolean {
  const { node, instance, state } = stage.bit;
  const holdsItself = sameWire(capture.trace(instance, state.data), { node, inverted: false });
  return leavesChain(stage, capture) && !holdsItself && capture.valueOf(instance, state.data) === undefined;
}

/** Behind a bypass, a reset is one only once the test mode is held. `given` are the user's ports. */
export function withResetsFound(structure: Structure, held: Controls, given: Controls): Controls {
  const controls = new Map(held);
  for (const [net, { role, value }] of held) {
    if (role !== "held" || given.has(net)) continue;
    const needed = holdResets(structure, without(held, net)).get(net);
    if (needed?.value === value) controls.set(net, needed);
  }
  return controls;
}

/**
 * Where cells still shift during capture, one of the ports that were found must be a scan enable: the one that frees
 * the most cells and leaves them their clocks. Of two equal ones, the test mode is the one that selects a clock or the
 * scan outputs, or works shields.
 */
export function withScanEnablesFound(
  {
    controls: held,
    shifting: {
      chains,
      clocks,
      settled: { levels },
    },
  }: Trial,
  given: Controls,
  { trace, shields }: { trace: (controls: Controls) => Shifting; shields: Shields },
): Controls {
  const { structure } = clocks.mode;
  const found = [...held].filter(([net, { role }]) => role === "held" && !given.has(net));
  if (found.length === 0 || hasScanEnable(given)) return held;

  const stages = chains.flatMap((chain) => chain.stages);
  const effectOf = (controls: Controls): Effect => {
    // A port that the set-up depends on cannot change between shift and capture.
    const settled = controls === held || levels.size === 0 ? levels : trace(controls).settled.levels;
    const capture = modeOf(structure, controls, "capture", settled);
    const captureClocks = new Clocks(capture);
    const freed =
      settled.size < levels.size
        ? []
        : stages.filter(
            (stage) =>
              leavesChain(stage, capture) && captureClocks.of(stage.bit) && capture.isUnforced(stage.bit),
          );
    const shown = chains.filter(
      (chain) => capture.origin(chain.scanOut.net).node === chain.stages.at(-1)?.bit.node,
    );
    const capturing = freed.filter((stage) => capturesLogic(stage, capture));
    const shielding = shields.working(capture).size;
    const onShiftClock = freed.filter(
      ({ bit, clocking }) => captureClocks.of(bit)?.port === clocking.port,
    ).length;
    const readers = found
      .filter(([net]) => controls.get(net)?.role === "scan-enable")
      .reduce((sum, [net]) => sum + structure.usersOf(net).length, 0);
    return {
      controls,
      shielding,
      onShiftClock,
      readers,
      freed: freed.length,
      shown: shown.length,
      capturing: capturing.length,
    };
  };

  let best = effectOf(held);
  for (let from; from !== best && best.freed < stages.length;) {
    from = best;
    for (const [net, { value }] of found) {
      const effect = effectOf(new Map(from.controls).set(net, { role: "scan-enable", value: value ? 0 : 1 }));
      const [freed, capturing] = [effect.freed - from.freed, effect.capturing - from.capturing];
      if (freed > 0 && 2 * capturing >= freed && isBetter(scoreOf(effect), scoreOf(best))) best = effect;
    }
  }
  return best.controls;
}

/** What some controls do during capture. */
interface Effect {
  readonly controls: Controls;
  /** The cells that leave their chain and keep their clock, and those of them that capture logic. */
  readonly freed: number;
  readonly capturing: number;
  /** Those of the freed cells that capture on the clock on which they shift. */
  readonly onShiftClock: number;
  /** The chains whose outputs still show their last cells. */
  readonly shown: number;
  readonly shielding: number;
  /** The pins on the ports that are taken as scan enables. Where two ports meet in one gate, the test mode has others too. */
  readonly readers: number;
}

function scoreOf({ freed, onShiftClock, shown, shielding, readers, capturing }: Effect): Score {
  return [freed, onShiftClock, shown, shielding, -readers, capturing];
}
