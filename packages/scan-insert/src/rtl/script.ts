// The Yosys script. It holds no text of the user's but module names that are plain identifiers: every file has a name
// of our own in Yosys's folder.
import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/text";

export const FILES = { mapping: "mapping.lib", cellMaps: "cell_maps.v", netlist: "netlist.v" } as const;

interface Script {
  readonly sources: readonly string[];
  readonly includeFolders: readonly string[];
  readonly libraries: readonly string[];
  readonly isSystemVerilog: boolean;
  readonly top?: string;
  readonly blackBoxes: readonly string[];
}

export function scriptOf({
  sources,
  includeFolders,
  libraries,
  isSystemVerilog,
  top,
  blackBoxes,
}: Script): string {
  const reading = [...(isSystemVerilog ? ["-sv"] : []), ...includeFolders.map((folder) => `-I${folder}`)];
  // A black box need not be defined. Without any, a missing module is Yosys's to report, with the RTL's names.
  const checking = blackBoxes.length > 0 ? "" : "-check";

  return [
    ...libraries.map((file) => `read_liberty -lib -nooverwrite -ignore_miss_dir ${file}`),
    ...sources.map((file) => `read_verilog ${reading.join(" ")} ${file}`),
    ...blackBoxes.map((pattern) => `blackbox ${plain(pattern)}`),
    `hierarchy ${checking} ${top === undefined ? "-auto-top" : `-top ${plain(top)}`}`,
    // Flattening would add an instance's line to those of all that is in it.
    "setattr -unset src t:* t:$* %d t:$paramod* %u",
    "proc",
    "tribuf",
    "synth -flatten -noabc -run coarse:check",
    // A chip has no initial values, and Yosys would add inverters to keep them.
    "setattr -unset init w:*",
    "setundef -zero",
    "rename -wire -suffix _reg t:$_*DFF* t:$_DLATCH*",
    "dfflegalize -cell $_DLATCH_?_ x t:$_DLATCH* t:$_SR_*",
    `techmap -map ${FILES.cellMaps}`,
    `dfflibmap -liberty ${FILES.mapping}`,
    "techmap",
    `abc -liberty ${FILES.mapping}`,
    "splitnets",
    "opt_clean -purge",
    `write_verilog -noexpr -nohex -nodec ${FILES.netlist}`,
    "",
  ].join("\n");
}

function plain(name: string): string {
  if (/^[A-Za-z_*][\w$*]*$/.test(name)) return name;
  throw new InputError(
    `the module name ${quote(name)} cannot be handed to Yosys`,
    "Use a name of letters, digits and underscores",
  );
}
