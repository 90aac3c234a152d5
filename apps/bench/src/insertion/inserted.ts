import { readFile } from "node:fs/promises";
import { gunzipSync } from "node:zlib";

interface Tested {
  readonly pairs: number;
  readonly testCoverage: number;
  readonly aborted: string;
  readonly signoff: { readonly coverage: number };
}

/** What `atspeed flow` has made of a design. */
export interface Inserted {
  readonly folder: string;
  /** The netlist without scan. */
  readonly source: string;
  readonly libraries: readonly string[];
  readonly seconds: number;
  readonly json: {
    readonly circuit: string;
    readonly flipFlops: number;
    readonly chains: number;
    readonly addedPorts: readonly { readonly name: string }[];
    readonly zeroInputs: readonly string[];
    readonly areaBefore: number;
    readonly areaAfter: number;
    readonly stuckAt: Tested;
    readonly transition: Tested;
  };
}

export async function readText(file: string): Promise<string> {
  const bytes = await readFile(file);
  return String(file.endsWith(".gz") ? gunzipSync(bytes) : bytes);
}

/** Yosys reads no supply pins from Liberty, and the foundry's fill cells are not in it. */
export function withoutSupplies(netlist: string): string {
  return netlist
    .replace(/\.(VPWR|VGND|VPB|VNB)\s*\([^()]*\)\s*,?/g, "")
    .replace(/,(\s*\)\s*;)/g, "$1")
    .replace(/^\s*\w+\s+\S+\s*(\[\d+:\d+\]\s*)?\(\s*\)\s*;/gm, "");
}
