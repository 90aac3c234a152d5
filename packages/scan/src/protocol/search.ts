// Implication finds the ports that have only one way to be. A test mode that selects a clock or bypasses a compressor
// is a choice, and is found by hill climbing: try each proposed set of ports, keep the one that gets the most cells
// shifting, and go on. Ports that turn out not to matter are let go.
import { flipFlopsOnChains, missingFrom, type Shifting } from "./chains.js";
import { type Controls, holding, without } from "./controls.js";
import type { Levels } from "./mode.js";
import { proposeHolds } from "./proposals.js";
import { isBetter, type Score } from "./score.js";
import type { Bit } from "./structure.js";

const MOST_ROUNDS = 24;
const CLOCK_NAME = /cl(oc)?k|(^|[^a-z])t?ck/i;

/** What shifts under some held ports. */
export interface Trial {
  readonly controls: Controls;
  readonly shifting: Shifting;
}

interface Searched {
  /** With only the ports that its chains need. */
  readonly best: Trial;
  /** Also with those that mend a part of a chain that stays broken. What is wrong here is what must be mended. */
  readonly nearest: Shifting;
}

/** `hints` are tried beside the search's own proposals. */
export function searchHeldPorts(
  start: Controls,
  trace: (controls: Controls) => Shifting,
  hints: readonly Levels[],
): Searched {
  const tryOut = (controls: Controls): Trial => ({ controls, shifting: trace(controls) });

  let best = tryOut(start);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const from = best;
    const missing = missingFrom(from.shifting);
    if (missing.length === 0) break;

    let score = progress(from.shifting);
    for (const held of [...hints, ...proposeHolds(from.shifting, withFeeders(from.shifting, missing))]) {
      const trial = tryOut(holding(from.controls, "held", held));
      const reached = progress(trial.shifting);
      if (isBetter(reached, score)) [best, score] = [trial, reached];
    }
    if (best === from) break;
  }

  const letGo = (from: Trial, scoreOf: (shifting: Shifting) => Score): Trial => {
    let kept = from;
    for (const port of from.controls.keys()) {
      if (start.has(port)) continue;
      const trial = tryOut(without(kept.controls, port));
      if (!isBetter(scoreOf(kept.shifting), scoreOf(trial.shifting))) kept = trial;
    }
    return kept;
  };
  const nearest = missingFrom(best.shifting).length > 0 ? letGo(best, progress) : undefined;
  best = letGo(nearest ?? best, ({ chains }) => [flipFlopsOnChains(chains)]);
  return { best, nearest: (nearest ?? best).shifting };
}

/** With the plain flip-flops and the latches from which they shift, since a chain may stop at one of those. */
function withFeeders({ clocks: { mode }, depths }: Shifting, missing: readonly Bit[]): Bit[] {
  // A set also visits what is added on the way.
  const bits = new Set(missing);
  for (const { instance, state } of bits) {
    const feed = mode.trace(instance, state.data);
    const before = feed && !depths.has(feed.node) ? mode.structure.bitAt(feed.node) : undefined;
    if (before) bits.add(before);
  }

  // After the last scan cell, only a flip-flop that already takes the chain can be told from the logic.
  for (const bit of mode.structure.flipFlops) {
    const feed = bit.state.scan || depths.has(bit.node) ? undefined : mode.trace(bit.instance, bit.state.data);
    if (feed && depths.has(feed.node)) bits.add(bit);
  }
  return [...bits];
}

/**
 * The second figure lets the climb make steps that do not yet complete a chain. The third decides where the
 * cells cannot, as between the two ports of an AND before a clock pin. The last leaves the most logic to the tests.
 */
function progress({ clocks, chains, stages, depths }: Shifting): Score {
  const { mode } = clocks;
  const { flipFlops, portOn } = mode.structure;
  const clockPorts = new Set<number>();
  let mended = 0;

  for (const bit of flipFlops) {
    const clocking = clocks.of(bit);
    if (clocking) clockPorts.add(clocking.port);
    mended += Number(clocking?.gates.length === 0) + Number(mode.isUnforced(bit));
    mended += Number(stages.has(bit.node)) + Number(depths.has(bit.node));
  }
  const oddlyNamed = [...clockPorts].filter((port) => !CLOCK_NAME.test(portOn.get(port)?.name ?? ""));
  return [flipFlopsOnChains(chains), mended, -oddlyNamed.length, -mode.constants];
}
