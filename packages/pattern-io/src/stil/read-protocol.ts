// A STIL protocol file (SPF) says how a chip is set up, shifted and captured. Its set-up and its procedures are run
// once with no data, and the roles of the ports are read off their cycles.
import { Level } from "@atspeed/design";
import type { ScanOptions, SetupCycle } from "@atspeed/scan";
import { turnsOf } from "./bursts.js";
import { declaredChain, type DeclaredChain, Definitions, type InForce } from "./definitions.js";
import { portName } from "./names.js";
import { type Cycles, Sequencer } from "./sequencer.js";
import { statementsOfText } from "./source.js";
import { entriesOf, nameOf, refuse, type Statement, unquote } from "./syntax.js";
import type { Waveform } from "./waveforms.js";

export interface TestProtocol {
  /** What the file does not say is absent, and left to tracing. */
  readonly options: ScanOptions;
  readonly chains: readonly DeclaredChain[];
  /** In a file with several modes, the one that was read. */
  readonly mode?: string;
}

type Bit = 0 | 1;
/** By signal. */
type Levels = Map<number, Bit>;

/** What the tester does in one cycle. */
interface Drives {
  readonly steady: Levels;
  /** Each with its rest. */
  readonly pulsed: Levels;
  /** The signals that the table in force could pulse, each with its rest. */
  readonly pulsable: Levels;
  readonly fixed: ReadonlySet<number>;
  readonly inShiftBlock: boolean;
}

function lastLevel({ drives }: Waveform): Bit | undefined {
  const level = drives.at(-1)?.level;
  return level === Level.Low || level === Level.High ? level : undefined;
}

function restOfPulse(waveform: Waveform): Bit | undefined {
  const rest = lastLevel(waveform);
  return rest !== undefined && waveform.drives.some(({ level }) => level === 1 - rest) ? rest : undefined;
}

function drivesOf({ state, inShiftBlock }: Cycles): Drives {
  const { codes, table, fixed } = state;
  const [steady, pulsed, pulsable] = Array.from({ length: 3 }, (): Levels => new Map());
  for (let signal = 0; signal < codes.length; signal++) {
    const waveform = state.waveformOf(signal);
    const level = lastLevel(waveform);
    if (level !== undefined) (restOfPulse(waveform) === undefined ? steady : pulsed).set(signal, level);

    const rest = [...(table?.waveforms[signal].values() ?? [])]
      .map(restOfPulse)
      .find((each) => each !== undefined);
    if (rest !== undefined) pulsable.set(signal, rest);
  }
  return { steady, pulsed, pulsable, fixed, inShiftBlock };
}

/** A protocol is never replayed, so what a replay could not heed does not matter. */
function definitionsOf(source: string | Uint8Array, file?: string): Definitions {
  const ignore = (): void => {};
  const definitions = new Definitions(ignore);
  for (const { kind, statement } of statementsOfText(source, file, ignore)) {
    if (kind === "pattern") break;
    definitions.add(statement);
  }
  return definitions;
}

/** The first mode whose chains all run between ports. Those of a compressed mode start and end inside the chip. */
function uncompressedMode(definitions: Definitions): { mode?: string; chains: DeclaredChain[] } {
  const { signals } = definitions;
  const ports = new Set(signals.names.filter((_, signal) => !signals.optional.has(signal)));
  const modes = definitions.blocks("ScanStructures").map((block) => ({
    mode: nameOf(block) || undefined,
    chains: entriesOf(block, "ScanChain").map(declaredChain),
    block,
  }));
  if (modes.length === 0) return { chains: [] };

  const isOnPorts = ({ scanIn = "", scanOut = "" }: DeclaredChain): boolean =>
    ports.has(scanIn) && ports.has(scanOut);
  const found = modes.find(({ chains }) => chains.length > 0 && chains.every(isOnPorts));
  if (found) return found;
  refuse(
    "no mode of the protocol has chains that all run from a port to a port",
    "Give the protocol of the uncompressed mode, often called Internal_scan",
    modes[0].block,
  );
}

class ProtocolCycles {
  readonly setup: Drives[];
  /** The load's shift. */
  readonly shift: Drives;
  /** Every cycle of every other procedure that has no `Shift`. */
  readonly captures: Drives[];
  /** The signals that the load sets one by one before it shifts. */
  readonly prepared: number[];

  constructor(inForce: InForce, file?: string) {
    const { signals, groupDomains } = inForce;
    const [procedures, macros] = [inForce.routines("procedure"), inForce.routines("macro")];
    let cycles: Drives[] = [];
    const sequencer = new Sequencer(inForce, (each) => cycles.push(drivesOf(each)), 1);
    const run = (routine: Statement): Drives[] => {
      const [name] = routine.words;
      cycles = [];
      sequencer.run({ words: [macros.includes(routine) ? "Macro" : "Call", name], file, line: routine.line });
      return cycles;
    };

    const shifts = (routine: Statement): boolean => entriesOf(routine, "Shift").length > 0;
    const loads = [...procedures, ...macros].filter(shifts);
    const load = loads.find(({ words }) => unquote(words[0]) === "load_unload") ?? loads.at(0);
    const setup = [...macros, ...procedures].find(({ words }) => unquote(words[0]) === "test_setup");

    this.setup = setup ? run(setup) : [];
    const others = procedures.filter((routine) => routine !== setup && !shifts(routine));
    this.captures = others.flatMap(run);
    const shift = load && run(load).find(({ inShiftBlock }) => inShiftBlock);
    if (!load || !shift) {
      const remedy =
        'Give a protocol with a "load_unload" procedure, and check that the file is not cut short';
      refuse("no procedure has a Shift block with a vector", remedy, load ?? { file, line: 1 });
    }
    this.shift = shift;

    const vectors = [...entriesOf(load, "V"), ...entriesOf(load, "Vector")].flatMap(
      ({ block = [] }) => block,
    );
    const targets = vectors.map((each) => signals.resolve(each.words.join(" "), groupDomains, each).signals);
    this.prepared = targets.filter((target) => target.length === 1).flat();
  }

  /** The level at which an `F` statement keeps a signal in every capture. */
  fixedLevel(signal: number): Bit | undefined {
    const level = this.captures.at(0)?.steady.get(signal);
    return this.captures.every(({ fixed, steady }) => fixed.has(signal) && steady.get(signal) === level)
      ? level
      : undefined;
  }
}

/** Those that the chains name, or that a capture fixes at the other level. Failing both, those that the load sets. */
function scanEnablesOf(cycles: ProtocolCycles, declared: readonly number[]): Levels {
  const { shift, setup, prepared } = cycles;
  const levels = [...shift.steady].filter(([signal]) => !shift.pulsable.has(signal));
  const chosen = (isEnable: (signal: number, level: Bit) => boolean): Levels =>
    new Map(levels.filter(([signal, level]) => isEnable(signal, level)));

  const choices = [
    chosen((signal, level) => declared.includes(signal) || cycles.fixedLevel(signal) === 1 - level),
    chosen((signal, level) => prepared.includes(signal) && setup.at(-1)?.steady.get(signal) !== level),
    chosen((signal) => prepared.includes(signal) && cycles.fixedLevel(signal) === undefined),
  ];
  return choices.find((choice) => choice.size > 0) ?? new Map<number, Bit>();
}

/** A set-up that pulses nothing and changes no level is none: the ports are simply held. */
function setupOf(setup: readonly Drives[], names: readonly string[]): SetupCycle[] | undefined {
  const moves = ({ steady, pulsed }: Drives, at: number): boolean =>
    pulsed.size > 0 || [...steady].some(([signal, level]) => setup[at - 1]?.steady.get(signal) === 1 - level);
  if (!setup.some(moves)) return undefined;

  return setup.map(({ steady, pulsed }) => {
    const cycle = new Map<string, Bit | "pulse">();
    for (const [signal, level] of steady) cycle.set(names[signal], level);
    for (const signal of pulsed.keys()) cycle.set(names[signal], "pulse");
    return cycle;
  });
}

/**
 * Reads the protocol of a STIL protocol file or of any STIL pattern file, in its uncompressed mode. A port that
 * could be pulsed, and is not in a shift, is taken for a reset.
 */
export function parseProtocol(source: string | Uint8Array, { file }: { file?: string } = {}): TestProtocol {
  const definitions = definitionsOf(source, file);
  const { mode, chains } = uncompressedMode(definitions);
  const ofBursts = mode === undefined ? turnsOf(definitions)?.[0]?.choice : undefined;
  const inForce = definitions.inForce(ofBursts ?? (() => (mode === undefined ? [] : [mode])));

  const { signals } = definitions;
  const names = signals.names.map(portName);
  const byName = (levels: Iterable<readonly [number, Bit]>): Map<string, Bit> | undefined => {
    const ports = [...levels].filter(([signal]) => !signals.optional.has(signal));
    return ports.length > 0 ? new Map(ports.map(([signal, level]) => [names[signal], level])) : undefined;
  };

  const cycles = new ProtocolCycles(inForce, file);
  const { shift, setup } = cycles;
  const declaredEnables = chains.flatMap(({ scanEnable, line }) =>
    scanEnable ? signals.resolve(`"${scanEnable}"`, inForce.groupDomains, { file, line }).signals : [],
  );
  const enables = scanEnablesOf(cycles, declaredEnables);
  const rests = [...new Map([...setup, shift].flatMap(({ pulsable }) => [...pulsable]))];
  const resets = rests.filter(([signal]) => !shift.pulsed.has(signal));
  const ties = [...names.keys()].flatMap((signal) => {
    const level = cycles.fixedLevel(signal);
    const hasRole = enables.has(signal) || rests.some(([other]) => other === signal);
    return level === undefined || hasRole ? [] : [[signal, level] as const];
  });

  const named = chains.map((chain) => ({
    ...chain,
    scanIn: portName(chain.scanIn!),
    scanOut: portName(chain.scanOut!),
  }));
  const clocks = byName(shift.pulsed);
  const options: ScanOptions = {
    clocks: clocks && [...clocks.keys()],
    rests: clocks,
    resets: byName(resets.map(([signal, rest]) => [signal, rest ? 0 : 1])),
    scanEnables: byName(enables),
    ties: byName(ties),
    scanIns: named.length > 0 ? named.map(({ scanIn }) => scanIn) : undefined,
    scanOuts: named.length > 0 ? named.map(({ scanOut }) => scanOut) : undefined,
    setup: setupOf(setup, names),
  };
  return { options, chains: named, mode };
}
