import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { OpenSample } from "@atspeed/iddt-sim";
import { Missing } from "../missing.js";

/** In V and pF. The deck and our model share these; the rest of the model is fitted. */
export const CHAIN = { supply: 1.8, threshold: 0.45, input: 0.01, output: 0.005 } as const;

const TRANSISTORS = `.model n nmos level=1 vto=${CHAIN.threshold} kp=200u lambda=0.08 cgso=0.3n cgdo=0.3n
.model p pmos level=1 vto=-${CHAIN.threshold} kp=80u lambda=0.08 cgso=0.3n cgdo=0.3n`;

/** Four inverters with square-law transistors, and a resistor before the second one. */
function deckOf(resistance: number, rising: boolean): string {
  const { supply, input, output } = CHAIN;
  // Ten time constants let the slowest node settle.
  const stop = 3 + 10 * resistance * input * 1e-3;
  const [from, to] = rising ? [0, supply] : [supply, 0];
  return `Four inverters with a resistive open
${TRANSISTORS}
.subckt inverter in out vdd
mp out in vdd vdd p w=1u l=0.18u
mn out in 0 0 n w=0.4u l=0.18u
cin in 0 ${input}p
cout out 0 ${output}p
.ends
vdd vdd 0 ${supply}
vin a 0 pwl(0 ${from} 0.5n ${from} 0.6n ${to})
x1 a b vdd inverter
ropen b behind ${Math.max(resistance, 1e-3)}
x2 behind c vdd inverter
x3 c d vdd inverter
x4 d e vdd inverter
cload e 0 ${input}p
.options reltol=1e-4
.tran ${stop / 4000}n ${stop}n
.measure tran charge integ i(vdd) from=0 to=${stop}n
.measure tran delay trig v(a) val=${supply / 2} cross=1 targ v(e) val=${supply / 2} cross=1
.end
`;
}

/** The chain's supply charge and delay, by ngspice. */
export function spiceChain(folder: string, resistance: number, rising: boolean): OpenSample {
  const measured = runDeck(folder, deckOf(resistance, rising));
  return { resistance, charge: -1e12 * measured("charge"), delay: 1e9 * measured("delay") };
}

/** The pC that a NOR gate draws as one input rises behind an open, while the other rises too or stays low. */
export function spiceNor(folder: string, resistance: number, otherRises: boolean): number {
  const { supply, input, output } = CHAIN;
  const deck = `A NOR gate with a resistive open
${TRANSISTORS}
vdd vdd 0 ${supply}
va a 0 pwl(0 0 0.5n 0 0.6n ${supply})
vb b 0 pwl(0 0 0.5n 0 0.6n ${otherRises ? supply : 0})
ropen a behind ${Math.max(resistance, 1e-3)}
cin behind 0 ${input}p
mp1 inner behind vdd vdd p w=2u l=0.18u
mp2 out b inner vdd p w=2u l=0.18u
mn1 out behind 0 0 n w=0.4u l=0.18u
mn2 out b 0 0 n w=0.4u l=0.18u
cout out 0 ${output}p
.options reltol=1e-4
.tran 0.025n 100n
.measure tran charge integ i(vdd) from=0 to=100n
.end
`;
  return -1e12 * runDeck(folder, deck)("charge");
}

/** Returns the function that gives a measurement by its name. */
function runDeck(folder: string, deck: string): (name: string) => number {
  writeFileSync(join(folder, "chain.cir"), deck);
  let printed: string;
  try {
    printed = execFileSync("ngspice", ["-b", "-n", "chain.cir"], {
      cwd: folder,
      encoding: "utf8",
      stdio: "pipe",
    });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") throw new Missing("ngspice: put it on the PATH");
    throw error;
  }
  return (name) => {
    const value = Number(new RegExp(`^${name}\\s*=\\s*(\\S+)`, "m").exec(printed)?.[1]);
    if (Number.isNaN(value)) throw new Error(`ngspice did not measure the ${name}:\n${printed}`);
    return value;
  };
}
