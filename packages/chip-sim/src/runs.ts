import { InputError } from "@atspeed/circuit";
import { type Block, type FlatNetlist, Level, type PinEvent, type Run } from "@atspeed/design";
import { quote } from "@atspeed/text";

/** Whether two runs differ only in their levels, so that lanes can play them side by side. */
export function haveOneShape(a: Run, b: Run): boolean {
  if (a === b) return true;
  if (a.cycles !== b.cycles || a.period !== b.period || a.events.length !== b.events.length) return false;
  return a.events.every(({ kind, time, pins }, index) => {
    const other = b.events[index];
    if (kind !== other.kind || time !== other.time || pins.length !== other.pins.length) return false;
    return pins === other.pins || pins.every((pin, at) => pin === other.pins[at]);
  });
}

/** The ports that all these programs keep at one level from their first event on, and those that any compares. */
export function portsOf(programs: Iterable<readonly Run[]>): {
  held: Map<number, Level>;
  compared: Set<number>;
} {
  const compared = new Set<number>();
  let held: Map<number, Level> | undefined;

  for (const runs of programs) {
    const events = runs.flatMap((run) => (run.cycles > 0 ? run.events : []));
    const { pins = [], values = [] } = events[0]?.kind === "drive" ? events[0] : {};
    const first = new Map(Array.from(pins, (pin, at) => [pin, values[at] as Level]));
    held = new Map([...(held ?? first)].filter(([pin, level]) => level <= Level.High && first.has(pin)));

    for (const { kind, pins, values } of events) {
      for (let column = 0; column < pins.length; column++) {
        const pin = pins[column];
        if (kind === "strobe" ? compared.has(pin) : !held.has(pin)) continue;
        const usual = kind === "strobe" ? Level.Unknown : held.get(pin);
        let at = column;
        while (at < values.length && values[at] === usual) at += pins.length;
        if (at >= values.length) continue;
        if (kind === "strobe") compared.add(pin);
        else held.delete(pin);
      }
    }
  }
  return { held: held ?? new Map<number, Level>(), compared };
}

/** Refuses a block that breaks the rules of `Program`, or is for another design. */
export function checkBlock(flat: FlatNetlist, { label, runs }: Block): void {
  for (const run of runs) {
    const problem = problemOf(flat, run);
    if (problem) throw new RangeError(`a run of ${quote(label)} ${problem}`);

    for (const event of run.events) {
      const output = event.kind === "drive" ? drivenOutput(flat, event) : undefined;
      if (output === undefined) continue;
      throw new InputError(
        `${quote(label)} drives ${quote(output)}, which is an output`,
        "Check that the program and the netlist belong together",
        { line: run.line },
      );
    }
  }
}

function problemOf(flat: FlatNetlist, { cycles, period, events }: Run): string | undefined {
  if (!Number.isInteger(cycles) || cycles < 0) return `has ${cycles} cycles`;
  if (!(period > 0)) return `has the period ${period}`;

  for (const [index, { kind, time, pins, values }] of events.entries()) {
    const previous = events[index - 1] ?? { kind: "strobe", time: 0 };
    const isLateStrobe = time === previous.time && kind === "strobe" && previous.kind === "drive";
    if (!(time >= previous.time) || isLateStrobe) return `has its ${kind} at ${time} ns out of order`;
    if (values.length !== pins.length && values.length !== cycles * pins.length)
      return `has ${values.length} values for ${pins.length} pins and ${cycles} cycles`;

    for (let at = 0; at < pins.length; at++)
      if (pins[at] < 0 || pins[at] >= flat.ports.length)
        return `names pin ${pins[at]}, which the design lacks`;
    let bits = 0;
    for (let at = 0; at < values.length; at++) bits |= values[at];
    if (bits > Level.Floating) return "has a value that is no Level";
  }
  return undefined;
}

function drivenOutput({ ports }: FlatNetlist, { pins, values }: PinEvent): string | undefined {
  for (let column = 0; column < pins.length; column++) {
    if (ports[pins[column]].direction !== "output") continue;
    for (let at = column; at < values.length; at += pins.length)
      if (values[at] <= Level.High) return ports[pins[column]].name;
  }
  return undefined;
}
