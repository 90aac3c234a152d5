// The chains as the SCANCHAINS section of a DEF file, from which a placer may reorder their cells.
import { type FlatNetlist, NONE } from "@atspeed/design";
import { inputsOf } from "@atspeed/design/logic";
import type { Protocol } from "@atspeed/scan";
import { stateOutputs } from "../cells/functions.js";

type Cells = ReturnType<Protocol["scanPaths"]>[number]["cells"];

/**
 * Only a scan cell whose scan input comes straight from the cell before it can be moved, and only among cells of the
 * same clock and edge. So each run of such cells is one DEF chain, which starts and stops at what cannot move.
 */
export function writeScanDef(flat: FlatNetlist, protocol: Protocol): string {
  const chains = protocol
    .scanPaths()
    .filter(({ works }) => works)
    .flatMap(({ cells }) => runsOf(flat, cells));

  const blocks = chains.flatMap((cells, index) => {
    const { port, edge } = cells[0].clock!;
    const [first, last] = [pinsOf(flat, cells[0]), pinsOf(flat, cells.at(-1)!)];
    const middle = cells.slice(1, -1).map((cell) => pinsOf(flat, cell));
    return [
      `- chain_${index}`,
      `  + PARTITION ${escaped(port).replace(/\W/g, "_")}_${edge}`,
      `  + START ${first.name} ${first.output}`,
      "  + FLOATING",
      ...middle.map(({ name, input, output }) => `    ${name} ( IN ${input} ) ( OUT ${output} )`),
      `  + STOP ${last.name} ${last.input} ;`,
    ];
  });
  const head = [
    "VERSION 5.8 ;",
    'DIVIDERCHAR "/" ;',
    'BUSBITCHARS "[]" ;',
    `DESIGN ${escaped(flat.top.name)} ;`,
  ];
  return [...head, `SCANCHAINS ${chains.length} ;`, ...blocks, "END SCANCHAINS", "END DESIGN", ""].join("\n");
}

/** Those of three cells or more: the two ends stay in place. */
function runsOf(flat: FlatNetlist, cells: Cells): Cells[] {
  const runs: Cells[number][][] = [];
  cells.forEach((cell, at) => {
    const before = cells[at - 1];
    const scan = flat.cells[cell.instance].states[cell.state].scan;
    const isSimple = ({ instance, kind }: Cells[number]): boolean =>
      kind === "flip-flop" && flat.cells[instance].states.length === 1;
    const follows =
      at > 0 &&
      scan &&
      isSimple(cell) &&
      isSimple(before) &&
      before.clock?.port === cell.clock?.port &&
      before.clock?.edge === cell.clock?.edge &&
      flat.driver[flat.netOn(cell.instance, scan.inPin)] === before.instance;
    if (follows) runs.at(-1)!.push(cell);
    else runs.push([cell]);
  });
  return runs.filter((run) => run.length > 2);
}

function pinsOf(flat: FlatNetlist, { instance }: Cells[number]): Record<"name" | "input" | "output", string> {
  const cell = flat.cells[instance];
  const [{ scan, data }] = cell.states;
  const output = stateOutputs(cell).find(({ index }) => flat.netOn(instance, index) !== NONE)!;
  const path = [...flat.scopes[flat.scopeOf.items[instance]].path, flat.localNames[instance]];
  return {
    name: path.map(escaped).join("/"),
    input: escaped(cell.pins[scan?.inPin ?? inputsOf(data)[0]]),
    output: escaped(cell.pins[output.index]),
  };
}

function escaped(name: string): string {
  return name.replace(/[[\]/\\#;*()"]/g, "\\$&");
}
