// Yosys's own proof that a design with scan equals its source while the test inputs are 0. It shares nothing with
// ours: it takes the cells' functions from the Liberty files, and cuts both designs at every flip-flop, latch, tri-state
// driver and box. Each of these must get the same on all its pins, clock and reset included, and so must each output.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { timeProgram } from "../timing.js";
import { type Inserted, readText, withoutSupplies } from "./inserted.js";

export async function yosysProvesEqual({ folder, source, libraries, json }: Inserted): Promise<boolean> {
  const { circuit: top, addedPorts, zeroInputs } = json;
  const write = (name: string, text: string): Promise<void> => writeFile(join(folder, name), text);
  await write("gold.v", withoutSupplies(await readText(source)));
  await write("gate.v", withoutSupplies(await readText(join(folder, "scan.v"))));
  for (const [at, file] of libraries.entries()) await write(`${at}.lib`, await readText(file));

  const cells = [
    ...libraries.map(
      (_, at) =>
        `read_liberty -nooverwrite -ignore_miss_func -ignore_miss_dir -ignore_miss_data_latch ${at}.lib`,
    ),
    // One kind of flip-flop and one of latch, under a name that a cell shares with its scan twin.
    "dfflegalize -cell $_DFFSR_PPP_ x -cell $_DLATCHSR_PPP_ x",
    "rename -wire -suffix _cut t:$_DFFSR_* t:$_DLATCHSR_* t:$tribuf",
    // What Yosys cannot model, such as a memory or a clock gate, stays a box.
    ...libraries.map((_, at) => `read_liberty -nooverwrite -lib ${at}.lib`),
    "design -stash cells",
  ];
  const prepared = (name: string, edits: readonly string[]): string[] => [
    "design -load cells",
    `read_verilog ${name}.v`,
    `hierarchy -top ${top}; flatten; cd ${top}`,
    ...edits,
    "opt_expr; opt_clean",
    `cd; expose -evert ${top}/c:* ${top}/c:$* %d; setundef -undriven -zero ${top}; opt_clean -purge`,
    `rename ${top} ${name}; design -stash ${name}`,
  ];
  const tiedOff = [
    ...addedPorts.map(({ name }) => `delete -port ${name}`),
    ...zeroInputs.map((name) => `connect -nomap -set ${name} 1'b0`),
  ];

  const script = [
    ...cells,
    ...prepared("gold", []),
    ...prepared("gate", tiedOff),
    "design -copy-from gold gold; design -copy-from gate gate",
    "miter -equiv -flatten gold gate both; hierarchy -top both; opt -full -fast",
    "sat -prove trigger 0",
  ];
  await write("proof.ys", script.join("\n"));
  const { stdout } = await timeProgram("yosys", ["proof.ys"], { cwd: folder });
  return stdout.includes("no model found: SUCCESS!");
}
