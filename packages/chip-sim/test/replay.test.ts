import { InputError } from "@atspeed/circuit";
import { Level } from "@atspeed/design";
import { expect, test } from "vitest";
import { ChipSimulator, type Difference } from "../src/index.js";
import { Chip, spell } from "./support/chip.js";

const chip = new Chip("c d", "q").add("dfxtp", "c d m").add("inv", "m n").add("dfxtp", "c n q");
const flat = chip.flatten();
const simulator = new ChipSimulator(flat);

function shift(bits: string, expected: string, line?: number) {
  const events = [
    chip.event("drive", 0, "c", "0"),
    chip.event("drive", 0, "d", bits),
    chip.event("strobe", 4, "q", expected),
    chip.event("drive", 5, "c", "1"),
  ];
  return { cycles: bits.length, period: 10, events, line };
}

test("a difference is counted, listed with its place, and called back in order", () => {
  const program = [
    { label: "load", runs: [shift("110", "x10")] },
    { label: "flush", runs: [shift("1", "0"), shift("0".repeat(20), `1${"0".repeat(19)}`, 77)] },
  ];
  const all: Difference[] = [];
  const result = simulator.replay(program, { onDifference: (difference) => all.push(difference) });

  expect(result).toMatchObject({ cycles: 24, compared: 23, mismatches: 18, unconfirmed: 1, contentions: 0 });
  expect(result.firstUnconfirmed).toMatchObject([{ label: "load", cycle: 1, actual: Level.Unknown }]);
  expect(result.firstMismatches).toEqual(all.slice(1, 11));
  expect(all.at(-1)).toEqual({
    ...{ label: "flush", blockIndex: 1, runIndex: 1, eventIndex: 2, cycleInRun: 19, cycle: 23, line: 77 },
    ...{ pin: 2, expected: Level.Low, actual: Level.High },
  });
});

test("contention names its net, and counts the tester as a driver", () => {
  const buses = new Chip("a ae b be", "y", "p")
    .add("ebufn", "a ae y")
    .add("ebufn", "b be y")
    .add("ebufn", "a ae p");
  const design = buses.flatten();
  const run = buses.run("a ae b be p", "1000z 1010z 10010 1x000 11000", "y");
  const { firstContentions } = new ChipSimulator(design).replay([{ label: "", runs: [run] }]);
  expect(firstContentions.map(({ cycle, net }) => `${cycle} ${design.netName(net)}`)).toEqual(["0 y", "2 p"]);
});

test("nets and states are watched before events and after runs, in every lane", () => {
  const program = Array.from({ length: 200 }, (_, index) => ({
    label: "",
    runs: [shift(`${"1".repeat(20)}${index & 1}`, "x"), shift("1", "x")],
  }));
  const instance = flat.localNames.indexOf("u0");
  const seen: string[] = [];
  simulator.replay(program, {
    watch: {
      nets: [flat.ports[0].net],
      states: [{ instance }],
      when: (_run, _block, runIndex) => (runIndex === 0 ? "end" : "events"),
    },
    onRun: ({ before, end }) => seen.push([...before, end].map(spell).join(" ").trim()),
  });
  expect(seen).toEqual(
    program.flatMap((_, index) =>
      ["1#", "1# 1# 0# 0# 11"].map((rows) => rows.replaceAll("#", `${index & 1}`)),
    ),
  );
});

test("a callback may stop a replay, or start another", () => {
  const program = [1, 2, 3].map(() => ({ label: "", runs: [shift("1101", "xx00")] }));
  const inner: number[] = [];
  const outer = simulator.replay(program, { onRun: () => inner.push(simulator.replay(program).compared) });
  expect([outer.mismatches, inner]).toEqual([0, [6, 6, 6]]);

  const stop = new AbortController();
  expect(() => simulator.replay(program, { signal: stop.signal, onRun: () => stop.abort() })).toThrow(
    /aborted/,
  );
  expect(simulator.replay(program)).toEqual(outer);
});

test("a program or a fault that does not fit the design is refused", () => {
  const replay =
    (events, cycles = 2) =>
    () =>
      simulator.replay([{ label: "bad", runs: [{ cycles, period: 10, events }] }]);
  const [clock, , strobe] = shift("1", "x").events;
  expect(replay([chip.event("drive", 0, "q", "1")])).toThrow(InputError);
  expect(replay([chip.event("drive", 0, "d", "101")])).toThrow(
    'a run of "bad" has 3 values for 1 pins and 2 cycles',
  );
  expect(replay([{ ...clock, pins: Int32Array.of(3) }])).toThrow("names pin 3");
  expect(replay([{ ...clock, values: Uint8Array.of(4) }])).toThrow("no Level");
  expect(replay([strobe, clock])).toThrow("out of order");
  expect(replay([], 1.5)).toThrow(RangeError);
  expect(() => simulator.replay([], { powerUp: "0" })).toThrow(InputError);
  expect(() => simulator.replay([], { watch: { states: [{ instance: 0 }] } })).toThrow("no state 0");

  const detect = (fault) => () => simulator.detect([{ fault, program: [] }]);
  expect(detect({ slot: 1e6, kind: "stuck-at-0" })).toThrow("no slot");
  expect(detect({ port: 0, kind: "stuck" })).toThrow(InputError);
  expect(detect({ port: 0, kind: "slow-to-rise" })).toThrow("needs a delay");
});
