import type { Random } from "@atspeed/circuit";
import { type Block, Level, type PinEvent, type Run } from "@atspeed/design";
import { CELLS } from "./cells.js";
import { Chip } from "./chip.js";

export const pick = <Item>(random: Random, items: readonly Item[]): Item => items[random.below(items.length)];

export interface Style {
  /** Loops of gates, and of latches, clocks and resets, which may oscillate. */
  loops?: boolean;
  /** Only sky130's cells, with no glitch on a clock and no race, on which its models would differ from each other. */
  foundry?: boolean;
}

const GATES = ["buf", "inv", "nand2", "and2", "or2", "xor2", "a21oi", "mux2", "ha"];
const FLIP_FLOPS = ["dfxtp", "dfrtn", "dfstp", "dfbbp"];

/** Chains of scan cells among all other structures. Every state is on an output. */
export function randomChip(random: Random, { loops, foundry }: Style = {}): Chip {
  const chip = new Chip("c0 c1 rn se si a b", "", foundry ? "" : "io");
  const any = <Item>(items: readonly Item[]): Item => pick(random, items);
  const data = ["a", "b", "si"];
  const clocks = ["c0", "c0", "c1"];
  // Inputs that are connected at the end, to any net.
  const open: [pins: Record<string, string>, pin: string][] = [];
  const observed: string[] = [];
  let scanIn = "si";

  const place = (type: string, given: Record<string, string> = {}): string => {
    const pins = { ...given };
    for (const pin of CELLS[type].inputs.split(" ")) {
      if (pins[pin]) continue;
      const isClock = /^(CLK|GATE_N)/.test(pin) || (pin === "GATE" && type === "dlrtp");
      if (isClock) pins[pin] = any(clocks);
      else if (pin.endsWith("SET_B")) pins[pin] = foundry || random.below(6) > 0 ? "rn" : any(data);
      else pins[pin] = any(data);

      const isSampled = pin === "D" && !type.startsWith("dl");
      if (isSampled || (loops && CELLS[type].storage && random.below(4) === 0)) open.push([pins, pin]);
    }
    const outputs = Object.keys(CELLS[type].outputs).map(
      (pin) => (pins[pin] ??= `n${chip.instances.length}${pin}`),
    );
    chip.instances.push({ type, pins });
    return outputs.at(-1) as string;
  };
  const keep = (net: string): string => {
    data.push(net);
    observed.push(net);
    return net;
  };

  const structures = [
    () => data.push(place(any(GATES))),
    () => data.push(place(any(GATES))),
    () => keep(place(any(foundry ? FLIP_FLOPS.slice(0, 3) : FLIP_FLOPS))),
    () => {
      const CLK = any(clocks);
      for (let left = 1 + random.below(5); left > 0; left--) {
        scanIn = keep(place("sdfrtp", { CLK, SCE: "se", SCD: scanIn }));
        if (random.below(4) === 0) scanIn = place("inv", { A: scanIn });
      }
      if (!foundry && random.below(2)) scanIn = keep(place("dlxtn", { GATE_N: CLK, D: scanIn }));
    },
    // A foundry's latch has no delay, so it must not open on an edge on which a flip-flop reads it.
    () => (foundry ? observed.push(place("dlrtp", { GATE: "c1" })) : keep(place(any(["dlxtn", "dlrtp"])))),
    () => clocks.push(place("sdlclkp", { SCE: random.below(3) ? "se" : "a" })),
    () => clocks.push(place(any(["buf", "inv"]), { A: any(clocks) })),
    () => {
      const Q = `half${chip.instances.length}`;
      clocks.push(place("dfstp", { Q, D: place("inv", { A: Q }) }));
      observed.push(Q);
    },
    () => {
      const Z = `bus${chip.instances.length}`;
      const select = any(data);
      place("ebufn", { Z, TE_B: select });
      place("einvp", random.below(2) ? { Z, TE: select } : { Z });
      keep(Z);
    },
    () => {
      const A = any(data);
      data.push(place("inv", { A, Y: place("inv", { A }) }));
    },
  ];
  if (!foundry) {
    structures.push(
      () => clocks.push(place("mux2", { A0: any(clocks), A1: any(clocks), S: any(["se", "a"]) })),
      () => keep((scanIn = place("twobit", { D: scanIn }))),
    );
    keep(place("pad", { PAD: "io", A: "a", OE: place("dfxtp") }));
  }
  if (loops) {
    structures.push(() => {
      const Y = `loop${chip.instances.length}`;
      if (random.below(2)) keep(place("nand2", { Y, B: place("nand2", { B: Y }) }));
      else keep(place("or2", { X: Y, B: place("and2", { B: Y }) }));
    });
  }

  for (let left = 3 + random.below(12); left > 0; left--) any(structures)();
  for (const [pins, pin] of open) pins[pin] = any(data);
  for (const name of new Set([...observed, data.at(-1) as string]))
    if (!chip.ports.some((port) => port.name === name)) chip.ports.push({ name, direction: "output" });
  return chip;
}

/** Blocks of a few shapes: shifts, captures and anything at all. Nothing is expected. */
export function randomProgram(
  random: Random,
  chip: Chip,
  blockCount: number,
  { foundry }: Style = {},
): Block[] {
  const observed = chip.ports.filter(({ direction }) => direction !== "input").map(({ name }) => name);
  const strobe = (time: number, names = observed) =>
    chip.event("strobe", time, names.join(" "), "x".repeat(names.length));
  const drive = (time: number, names: string, rows: number, levels: string): PinEvent => {
    const pins = chip.pinsNamed(names);
    const values = Uint8Array.from({ length: rows * pins.length }, () =>
      "01xz".indexOf(pick(random, [...levels])),
    );
    return { kind: "drive", time, pins, values };
  };
  const bits = pick(random, ["01", "01", `${"01".repeat(8)}xz`]);
  const twoWay = (rows: number): PinEvent[] => (foundry ? [] : [drive(0, "io", rows, "01zzz")]);
  const pulses = (rows: number, levels: string): PinEvent[] => [
    drive(5, "c0", rows, levels),
    drive(7, "c1", rows, levels),
    strobe(8, observed.slice(-1)),
    drive(12, "c0", 1, "0"),
    drive(foundry ? 14 : 12, "c1", 1, "0"),
  ];

  const shiftCycles = 10 + random.below(12);
  const shiftStrobe = strobe(4, random.below(2) ? observed : observed.slice(-2));
  const shift = (): Run => {
    const held = [drive(0, "se rn", 1, "1"), drive(0, "a b", 1, bits), ...twoWay(1)];
    const events = [...held, drive(0, "si", shiftCycles, bits), shiftStrobe, ...pulses(1, "1")];
    return { cycles: shiftCycles, period: 20, events };
  };
  const capture = (cycles: number, clock: string): Run => {
    const inputs = [
      drive(0, "se si a b", cycles, bits),
      ...twoWay(cycles),
      drive(2, "rn", cycles, `111111${clock}`),
    ];
    return { cycles, period: 16, events: [...inputs, strobe(5), ...pulses(cycles, clock), strobe(15)] };
  };

  const start = [chip.event("drive", 0, "c0 c1 rn se si a b", `00${random.below(2)}1000`), strobe(4)];
  const blocks = Array.from({ length: blockCount }, (_, index) => {
    const shapes = [
      () => [shift(), capture(1, "011")],
      () => [shift(), capture(2, "1")],
      () => [capture(1, bits), shift()],
      () => [capture(12, bits)],
    ];
    return { label: `block ${index}`, runs: shapes[Math.min(random.below(4), random.below(4))]() };
  });
  return [{ label: "start", runs: [{ cycles: 1, period: 10, events: start }] }, ...blocks];
}

/** The same cycles, each a run of its own in one block, so that the simulator must play them one by one. */
export function cycleByCycle(program: readonly Block[]): Block[] {
  const runs = program
    .flatMap((block) => block.runs)
    .flatMap(({ cycles, period, events }) =>
      Array.from({ length: cycles }, (_, cycle) => ({
        cycles: 1,
        period,
        events: events.map((event) => ({ ...event, values: rowOf(event, cycle) })),
      })),
    );
  return [{ label: "all", runs }];
}

export function rowOf({ pins, values }: PinEvent, cycle: number): Uint8Array {
  return values.length === pins.length
    ? values
    : values.subarray(cycle * pins.length, (cycle + 1) * pins.length);
}

/** The program with these expectations, given for all strobes in the order of time. */
export function expecting(program: readonly Block[], levels: ArrayLike<number>): Block[] {
  let next = 0;
  const fill = ({ cycles, period, events }: Run): Run => {
    const filled = events.map((event) =>
      event.kind === "drive" ? event : { ...event, values: new Uint8Array(cycles * event.pins.length) },
    );
    for (let cycle = 0; cycle < cycles; cycle++) {
      for (const { pins, values } of filled.filter(({ kind }) => kind === "strobe"))
        pins.forEach((_, column) => (values[cycle * pins.length + column] = levels[next++] ?? Level.Unknown));
    }
    return { cycles, period, events: filled };
  };
  return program.map(({ label, runs }) => ({ label, runs: runs.map(fill) }));
}
