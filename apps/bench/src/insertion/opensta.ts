import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { timeProgram } from "../timing.js";
import { type Inserted, readText } from "./inserted.js";

/** The errors that OpenSTA gives for the written Verilog and its constraints, and the names that it cannot find. */
export async function openStaComplaints({ folder, libraries, json }: Inserted): Promise<string[]> {
  for (const [at, file] of libraries.entries())
    await writeFile(join(folder, `${at}.lib`), await readText(file));
  const script = [
    ...libraries.map((_, at) => `read_liberty ${at}.lib`),
    "read_verilog scan.v",
    `link_design ${json.circuit}`,
    ...["functional", "shift", "capture"].map((mode) => `read_sdc ${mode}.sdc`),
    'puts "read all"',
  ];
  await writeFile(join(folder, "read.tcl"), script.join("\n"));

  const { stdout } = await timeProgram("sh", ["-c", "sta -no_splash -exit read.tcl 2>&1"], { cwd: folder });
  const complaints = stdout.split("\n").filter((line) => /^Error|\.sdc.*not found/.test(line));
  return stdout.includes("read all") ? complaints : [...complaints, "it stopped early"];
}
