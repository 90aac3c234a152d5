// Why a scan cell is on no chain. One break takes a whole chain with it, so the cells that are themselves at fault
// come first, then the ends that lead nowhere, and last the cells that only suffer from another's fault.
import { NONE } from "@atspeed/design";
import { input, inputsOf } from "@atspeed/design/logic";
import { quote } from "@atspeed/text";
import { type Access, offChain } from "../protocol/access.js";
import type { Shifting } from "../protocol/chains.js";
import type { Bit } from "../protocol/structure.js";
import { CLOCK_REMEDY, RESET_REMEDY } from "./blockages.js";
import { brokenRuns, wiredFrom } from "./scan-paths.js";
import type { Finding } from "./violation.js";

type Problem = Omit<Finding, "instance">;

const chainProblem = (message: string, remedy: string): Problem => ({ rule: "chain", message, remedy });

export function findBreaks(access: Access): Finding[] {
  const { nearest, structure } = access;
  if (!nearest) return [];
  const expected = new Set(offChain(access));
  const [faulty, ends, victims]: Finding[][] = [[], [], []];

  for (const run of brokenRuns(access)) {
    const problems = run.map(
      (bit, at) =>
        clockProblem(nearest, bit) ?? resetProblem(nearest, bit) ?? feedProblem(nearest, bit, at === 0),
    );
    const first = problems.findIndex(Boolean);
    const culprit = structure.bitName(run.at(first) ?? run[0]);
    const suffering = chainProblem(
      `its chain is broken at ${quote(culprit)}`,
      "Mend the cell at which the chain breaks",
    );

    run.forEach((bit, at) => {
      const { instance } = bit;
      const problem = problems[at];
      if (problem) faulty.push({ instance, ...problem });
      else if (at === run.length - 1 && first < 0) ends.push({ instance, ...endProblem(access, run) });
      else if (expected.has(bit)) victims.push({ instance, ...suffering, follows: culprit });
    });
  }
  return [...faulty, ...ends, ...victims];
}

function clockProblem({ clocks }: Shifting, bit: Bit): Problem | undefined {
  const clocking = clocks.of(bit);
  const gate = clocking?.gates.at(0);
  if (!clocking) {
    const pin = bit.state.kind === "latch" ? "enable" : "clock";
    return {
      rule: "shift-clock",
      message: `no port's pulses reach its ${pin} pin while the chip shifts`,
      remedy: CLOCK_REMEDY,
    };
  }
  if (!gate) return undefined;

  const name = quote(clocks.mode.structure.flat.instanceName(gate.instance));
  const message = `the clock gate ${name} can be shut while the chip shifts`;
  return { rule: "shift-clock", message, remedy: "Drive the gate's test pin from scan enable" };
}

function resetProblem({ clocks: { mode } }: Shifting, bit: Bit): Problem | undefined {
  if (mode.isUnforced(bit)) return undefined;
  const { flat } = mode.structure;
  const { instance, state } = bit;
  const { pins } = flat.cells[instance];

  const open = [state.clear, state.preset]
    .flatMap(inputsOf)
    .find((pin) => pin < pins.length && flat.netOn(instance, pin) === NONE);
  if (open !== undefined)
    return {
      rule: "shift-reset",
      message: `its pin ${pins[open]} is not connected`,
      remedy: "Tie the pin to its inactive level",
    };
  return {
    rule: "shift-reset",
    message: "no port holds its set or reset off while the chip shifts",
    remedy: RESET_REMEDY,
  };
}

function feedProblem({ clocks: { mode } }: Shifting, bit: Bit, isFirst: boolean): Problem | undefined {
  const { structure } = mode;
  const { instance, state } = bit;
  if (state.scan && mode.valueOf(instance, input(state.scan.enablePin)) !== state.scan.shiftsAt)
    return chainProblem(
      "no port turns its scan enable on",
      "Drive the pin from scan enable; `scanEnables` and `ties` name the ports",
    );

  const source = wiredFrom(mode, bit);
  if (!isFirst || mode.isPort(source)) return undefined;

  const before = structure.bitAt(source);
  const problem = before
    ? `it follows ${quote(structure.bitName(before))}, which passes no chain on to it`
    : "it takes neither an input nor another cell while the chip shifts";
  return chainProblem(
    problem,
    "Connect it to the cell before it, or to a scan input; `ties` holds the port of a bypass",
  );
}

/** For a run that shifts from its port to its last cell, and is no chain all the same. */
function endProblem({ nearest, structure }: Access, run: readonly Bit[]): Problem {
  const port = nearest?.stages.get(run[0].node)?.feed.node ?? NONE;
  const name = quote(structure.portOn.get(port)?.name ?? "");

  if (nearest?.chains.some(({ scanIn, stages }) => scanIn === port && stages[0].bit !== run[0]))
    return chainProblem(
      `its chain starts at ${name}, as another does`,
      "Give each chain a scan input of its own",
    );
  if (!nearest?.depths.has(run[0].node))
    return chainProblem("its chain starts at a port that is no scan input", "Name the port in `scanIns`");
  return chainProblem(
    "its chain ends here, and no output shows it",
    "Lead it to an output; `scanOuts` and `ties` name the ports",
  );
}
