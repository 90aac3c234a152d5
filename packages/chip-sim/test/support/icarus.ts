import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Block } from "@atspeed/design";
import { scratchFolder } from "@atspeed/testing";
import type { PinFault } from "../../src/index.js";
import { cellName, CELLS } from "./cells.js";
import type { Chip } from "./chip.js";
import { cycleByCycle } from "./random.js";

export interface Bench {
  chip: Chip;
  program: readonly Block[];
  /** On a pin of an instance, or else on a port, which is not a two-way one. */
  fault?: { instance?: number; pin: string; kind: PinFault["kind"]; delay: number };
}

/** Simulates all benches in one run of Icarus, and returns the levels at the strobes of each. */
export function icarusStrobes(
  benches: readonly Bench[],
  models: string,
  defines: readonly string[],
): number[][] {
  const folder = scratchFolder();
  // A latch may go on oscillating, so the last bench to end stops the run.
  const stop = `module stop; integer running = ${benches.length}; initial wait (running === 0) $finish; endmodule`;
  writeFileSync(
    join(folder, "all.v"),
    [models, "`timescale 1ns/1ps", stop, ...benches.map(benchText)].join("\n"),
  );
  const roots = benches.flatMap((_, index) => ["-s", `bench${index}`]);
  execFileSync(
    "iverilog",
    [...defines.map((each) => `-D${each}`), ...roots, "-s", "stop", "-o", "all", "all.v"],
    { cwd: folder },
  );
  const output = execFileSync("vvp", ["-n", "all"], {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: 30_000,
  });

  const strobes = benches.map((): number[] => []);
  for (const [, bench, levels] of output.matchAll(/^(\d+) ([01xz]+)$/gm))
    for (const level of levels) strobes[Number(bench)].push("01xz".indexOf(level));
  return strobes;
}

function benchText({ chip, program, fault }: Bench, index: number): string {
  const lines = [`module bench${index};`, `wire ${chip.nets().join(", ")}, healthy, faulty, settled, late;`];
  const isFaulty = (instance: number | undefined, pin: string) =>
    fault?.instance === instance && fault?.pin === pin;
  // Each returns the net to connect in place of the given one.
  const reading = (net: string): string => (lines.push(`assign healthy = ${net};`), "faulty");
  const driving = (net: string): string => (lines.push(`assign ${net} = faulty;`), "healthy");
  if (fault) lines.push(faultText(fault));

  const seen = chip.ports.map(({ name, direction }) => {
    if (direction === "output") return isFaulty(undefined, name) ? reading(name) : name;
    const net = isFaulty(undefined, name) ? driving(name) : name;
    lines.push(
      `reg tester_${name} = 1'b${direction === "input" ? "x" : "z"}; assign ${net} = tester_${name};`,
    );
    return name;
  });
  chip.instances.forEach(({ type, pins }, instance) => {
    const connections = Object.entries(pins).map(([pin, net]) => {
      const through = pin in CELLS[type].outputs ? driving : reading;
      return `.${pin}(${isFaulty(instance, pin) ? through(net) : net})`;
    });
    lines.push(`${cellName(type)} u${instance} (${connections.join(", ")});`);
  });

  lines.push("initial begin");
  for (const { period, events } of cycleByCycle(program)[0].runs) {
    let now = 0;
    for (const { kind, time, pins, values } of events) {
      if (time > now) lines.push(`#${time - now};`);
      now = time;
      const names = [...pins].map((pin) => (kind === "drive" ? `tester_${chip.ports[pin].name}` : seen[pin]));
      const levels = [...values].map((level) => "01xz"[level]).join("");
      lines.push(
        kind === "drive" ? `{${names}} = ${pins.length}'b${levels};` : `$display("${index} %b", {${names}});`,
      );
    }
    lines.push(`#${period - now};`);
  }
  return [...lines, "stop.running = stop.running - 1;", "end", "endmodule"].join("\n");
}

/** A slow pin goes by its settled values: `settled` leaves out the glitches of one time. */
function faultText({ kind, delay }: NonNullable<Bench["fault"]>): string {
  if (kind.startsWith("stuck")) return `assign faulty = 1'b${kind.at(-1)};`;
  const [delays, operator] =
    kind === "slow-to-rise" ? [`${delay - 0.3}, 0`, "&"] : [`0, ${delay - 0.3}`, "|"];
  return `buf #0.3 (settled, healthy); buf #(${delays}) (late, settled); assign faulty = healthy ${operator} late;`;
}
