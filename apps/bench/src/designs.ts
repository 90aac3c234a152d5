import type { Context } from "./context.js";

const NANGATE = "liberty/nangate45_typ.lib.gz";
const SKY130 = "liberty/sky130hd_tt.lib.gz";

const DESIGNS: Record<string, { netlist: string; library?: string; flags?: string[] }> = {
  ri5cy: { netlist: "chips/ri5cy/riscv_core_scan.v", library: NANGATE, flags: ["--tie", "test_mode=0"] },
  ibex: { netlist: "chips/openroad/ibex_sky130hd_gated.v", library: SKY130 },
  AES: { netlist: "chips/openroad/aes_nangate45_gated.v", library: NANGATE },
  b17: { netlist: "itc99/bench/b17.bench" },
  vga_lcd: { netlist: "iwls2005/vga_lcd.aig" },
  leon3mp: { netlist: "iwls2005/leon3mp.aig" },
  s5378: { netlist: "iscas89/bench/s5378.bench" },
  s9234: { netlist: "iscas89/bench/s9234.bench" },
};

/** The netlist of a design, with the flags that it is read with. */
export async function designArguments({ data }: Context, design: string): Promise<string[]> {
  const { netlist, library, flags = [] } = DESIGNS[design];
  return [await data.path(netlist), ...(library ? ["--liberty", await data.path(library)] : []), ...flags];
}
