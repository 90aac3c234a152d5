import type { Circuit } from "@atspeed/circuit";
import type { Trains } from "./trains.js";
import { currentAt, type Waveform } from "./waveform.js";

/** The currents under one pair: the fault-free one, and the faulty or measured one if there is one. */
export interface Traces {
  readonly good: Waveform;
  readonly faulty?: Waveform;
  readonly measured?: Waveform;
}

export function tracesOf(traces: Traces): [name: keyof Traces, waveform: Waveform][] {
  return (["good", "faulty", "measured"] as const).flatMap((name) => {
    const waveform = traces[name];
    return waveform ? [[name, waveform] as [keyof Traces, Waveform]] : [];
  });
}

function cornersOf(traces: Traces): Float64Array {
  return Float64Array.from(new Set(tracesOf(traces).flatMap(([, { time }]) => [...time]))).sort();
}

const tidy = (value: number): number => Number(value.toPrecision(12));

/** A row at every corner of any trace, so that straight lines between the rows are exact. */
export function* writeWaveformCsv(traces: Traces): Generator<string, void> {
  const named = tracesOf(traces);
  yield `time (ns),${named.map(([name]) => `${name} (mA)`).join(",")}\n`;
  const corners = cornersOf(traces);
  // A pair that switches nothing still gives a waveform that can be read back.
  for (const time of corners.length > 0 ? corners : [0, 1]) {
    yield `${[time, ...named.map(([, waveform]) => currentAt(waveform, time))].map(tidy).join(",")}\n`;
  }
}

const FEMTOSECONDS_PER_NS = 1e6;

/** An identifier code in base 94. */
function codeOf(index: number): string {
  const digit = String.fromCharCode(33 + (index % 94));
  return index < 94 ? digit : digit + codeOf(Math.floor(index / 94) - 1);
}

/** A VCD name is one token of printable ASCII, and must not pass for a keyword. */
function tokenOf(name: string): string {
  return name.replace(/^\$|[^!-~]/gu, (character) => `%${character.codePointAt(0)!.toString(16)}`) || "_";
}

/**
 * The nets as wires and the currents as reals. Currents start before the launch edge and a VCD has no negative
 * times, so the wire `launch` rises at that edge.
 */
export function* writeVcd(circuit: Circuit, trains: Trains, traces: Traces): Generator<string, void> {
  const named = tracesOf(traces);
  const launchCode = codeOf(circuit.netCount);
  const currentCode = (trace: number): string => codeOf(circuit.netCount + 1 + trace);
  yield "$timescale 1 fs $end\n$scope module iddt $end\n";
  yield `$var wire 1 ${launchCode} launch $end\n`;
  for (const [trace, [name]] of named.entries()) yield `$var real 64 ${currentCode(trace)} ${name}_mA $end\n`;
  yield `$scope module ${tokenOf(circuit.name)} $end\n`;
  const changes = [{ time: 0, text: `1${launchCode}` }];
  for (let net = 0; net < circuit.netCount; net++) {
    yield `$var wire 1 ${codeOf(net)} ${tokenOf(circuit.netNames[net])} $end\n`;
    for (let event = trains.start[net]; event < trains.start[net + 1]; event++) {
      changes.push({ time: trains.time[event], text: `${"01x"[trains.value[event]]}${codeOf(net)}` });
    }
  }
  yield `$upscope $end\n$upscope $end\n$enddefinitions $end\n#0\n$dumpvars\n0${launchCode}\n`;
  for (let net = 0; net < circuit.netCount; net++) yield `${"01x"[trains.initial[net]]}${codeOf(net)}\n`;
  for (const trace of named.keys()) yield `r0 ${currentCode(trace)}\n`;
  yield "$end\n";

  for (const time of cornersOf(traces)) {
    for (const [trace, [, waveform]] of named.entries()) {
      changes.push({ time, text: `r${tidy(currentAt(waveform, time))} ${currentCode(trace)}` });
    }
  }
  changes.sort((a, b) => a.time - b.time);
  const lead = Math.floor(-changes[0].time) + 1;
  let written = 0;
  for (const { time, text } of changes) {
    const tick = Math.round((time + lead) * FEMTOSECONDS_PER_NS);
    yield tick > written ? `#${BigInt(tick)}\n${text}\n` : `${text}\n`;
    written = tick;
  }
}
