import { type Circuit, type Pair } from "@atspeed/circuit";
import { parseNetlist } from "@atspeed/netlist-io";

const bench = (text: string): Circuit => parseNetlist(text.replaceAll("; ", "\n"), { format: "bench" });

export const FIG_20 = bench(
  "INPUT(x1); INPUT(x2); INPUT(x3); INPUT(x4); INPUT(x5); OUTPUT(z1); n1=NAND(x2,x3); n2=NAND(x3,x4); " +
    "n3=NAND(n1,n2); n4=NOR(x1,n3); n5=NAND(n3,x5); z1=NOR(n4,n5)",
);
export const FIG_22 = bench(
  "INPUT(x1); INPUT(x2); INPUT(x3); OUTPUT(n4); OUTPUT(n5); n1=NOT(x1); n2=NAND(x2,x3); n3=NAND(n1,n2); " +
    "n4=NOT(n3); n5=NOR(n3,x3)",
);
export const FIG_26 = bench(
  "INPUT(x1); INPUT(x2); INPUT(x3); INPUT(x4); OUTPUT(z1); OUTPUT(z2); n1=AND(x1,x2); n2=NOT(n1); " +
    "n3=OR(n1,x3); n4=AND(n2,n3); n5=AND(n3,x4); z1=BUFF(n4); z2=BUFF(n5)",
);

export function pair(v1: string, v2: string): Pair {
  const vector = (text: string) => Uint8Array.from(text, (value) => "01x".indexOf(value));
  return { v1: vector(v1), v2: vector(v2) };
}

/** From low, high, rising and falling inputs. */
export function signals(text: string): Pair {
  const level = (ones: string) => Uint8Array.from(text, (signal) => Number(ones.includes(signal)));
  return { v1: level("HF"), v2: level("HR") };
}
