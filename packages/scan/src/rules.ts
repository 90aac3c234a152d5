// The scan rules that a design breaks. An error is scan that does not work. A warning costs coverage, or needs a
// look at the timing.
import { NONE } from "@atspeed/design";
import { input, inputsOf } from "@atspeed/design/logic";
import { quote } from "@atspeed/text";
import type { Blame } from "./blame.js";
import type { Blockage } from "./circuit/blockers.js";
import type { Derivation } from "./derivation.js";
import { portName } from "./describe.js";
import { chipPins } from "./pins.js";
import { type Access, offChain } from "./protocol/access.js";
import { shiftObstacle } from "./protocol/plan.js";
import type { Bit } from "./protocol/structure.js";

export interface Violation {
  readonly rule: string;
  readonly severity: "error" | "warning";
  readonly instance: string;
  readonly message: string;
  readonly remedy: string;
  /** The stuck-at faults, of the sign-off list, that it puts out of reach for certain. More may be lost in part. */
  readonly faults: number;
  /** Of the instance, in the netlist. */
  readonly line?: number;
}

type Finding = Pick<Violation, "rule" | "message" | "remedy">;

/** By cause: what is wrong, given the net if the cause lies in one, and the remedy. */
const BLOCKAGES: Record<Blockage, [problem: (net: string) => string, remedy: string]> = {
  clock: [
    () => "its clock is not a port's, passed on whole, in both shift and capture",
    "Bypass the clock logic in test mode, or latch its enable; hold the port that selects the test clock with `ties`",
  ],
  reset: [
    () => "no port holds its set or reset off",
    "Gate the reset with a test mode, or name the port with `resets` or `ties`",
  ],
  unscanned: [() => "it is on no scan chain", "Make it a scan cell, and stitch it into a chain"],
  domain: [() => "it is outside the chosen clock domains", "Leave out `domains`"],
  overwritten: [
    () => "the next cell of its chain takes the trailing clock edge, and captures over its response",
    "Put the trailing-edge cells first on the chain",
  ],
  retiming: [() => "it retimes a chain, and logic reads it too", "Give the logic a scan cell of its own"],
  latch: [() => "the tests cannot set what this latch holds", "Hold it open in test mode"],
  "black-box": [
    () => "it is a black box: its outputs are unknown, and its inputs are not observed",
    "Bypass it, or wrap it in scan cells, in test mode",
  ],
  loop: [(net) => `its output ${net} is on a combinational loop`, "Open the loop in test mode"],
  "tri-state": [
    (net) =>
      `it drives the bus ${net}, which a fault can leave floating or in contention, as shifting may too`,
    "Let one driver alone be on in test mode, or use a multiplexer",
  ],
  "no-function": [
    (net) => `the library gives no function for its output ${net}`,
    "Use a library that describes the cell",
  ],
  undriven: [(net) => `it reads ${net}, which nothing drives`, "Drive the net, or tie it"],
  "clock-as-data": [
    (net) => `the clock ${net} is used as data, which is taken as unknown`,
    "Select another signal in test mode",
  ],
};

export function findViolations(whole: Derivation, blamed: Blame): Violation[] {
  const { flat, plan } = whole.live;
  const { access } = plan;
  const violations: Violation[] = [];
  const report = (instance: number, severity: Violation["severity"], finding: Finding, faults = 0): void => {
    violations.push({
      severity,
      instance: flat.instanceName(instance),
      ...finding,
      faults,
      line: flat.lines.items[instance] || undefined,
    });
  };

  const costs = new Int32Array(whole.blockers.length);
  let allFaults = 0;
  for (const { instance } of chipPins(flat)) {
    allFaults += 2;
    if (instance !== undefined && blamed.isLost[instance]) costs[blamed.blocker[instance]] += 2;
  }

  if (access.status === "none" && plan.scanned.size > 0) {
    const finding = {
      message: "the design has flip-flops and no scan chain",
      remedy: "Insert scan; until then, no test can be applied to this chip",
    };
    violations.push({
      rule: "no-scan",
      severity: "error",
      instance: flat.top.name,
      ...finding,
      faults: allFaults,
      line: flat.top.line,
    });
  }

  const broken = brokenCells(access);
  const costOf = new Map(whole.blockers.map(({ instance }, index) => [instance, costs[index]]));
  // With no chain at all every fault is lost, and is booked on the first break.
  for (const [at, [instance, finding]] of [...broken].entries())
    report(
      instance,
      "error",
      finding,
      access.status === "broken" ? (at === 0 ? allFaults : 0) : (costOf.get(instance) ?? 0),
    );

  const reported = new Set(broken.keys());
  const assumed = [...plan.assumed].map(([{ instance }, cause]) => ({ instance, cause, net: undefined }));
  [...whole.blockers, ...assumed].forEach(({ cause, instance, net }, index) => {
    if (reported.has(instance) || cause === "domain") return;
    reported.add(instance);
    const [problem, remedy] = BLOCKAGES[cause];
    report(
      instance,
      "warning",
      { rule: cause, message: problem(net === undefined ? "" : quote(flat.netName(net))), remedy },
      costs[index] ?? 0,
    );
  });

  for (const [instance, finding] of chainWarnings(whole)) report(instance, "warning", finding);
  for (const [{ name, direction, line }, { role }] of whole.live.roles) {
    if (direction !== "output" || role !== "unused") continue;
    const finding = { message: "nothing drives this output", remedy: "Drive it, or remove the port" };
    violations.push({ rule: "undriven", severity: "warning", instance: name, ...finding, faults: 2, line });
  }
  return violations;
}

/** By instance, the scan cells that are on no chain. Those at which a chain breaks come before those behind them. */
function brokenCells(access: Access): Map<number, Finding> {
  const feeding = new Set([...(access.shifting?.stages.values() ?? [])].map(({ feed }) => feed.node));
  const findings = offChain(access).map((bit) => ({
    instance: bit.instance,
    ...whyOffChain(access, bit, feeding),
  }));
  findings.sort((a, b) => Number(b.isBreak) - Number(a.isBreak));
  return new Map(
    findings.map(({ instance, rule, message, remedy }) => [instance, { rule, message, remedy }]),
  );
}

function whyOffChain(access: Access, bit: Bit, feeding: ReadonlySet<number>): Finding & { isBreak: boolean } {
  const { shifting, structure } = access;
  const obstacle = shiftObstacle(access, bit);
  if (obstacle === "clock") {
    const clocking = shifting?.clocks.of(bit);
    const gate = clocking && quote(structure.flat.instanceName(clocking.gates[0].instance));
    return gate
      ? {
          rule: "shift-clock",
          isBreak: true,
          message: `the clock gate ${gate} can be shut while the chip shifts`,
          remedy: "Drive the gate's test pin from scan enable",
        }
      : {
          rule: "shift-clock",
          isBreak: true,
          message: "no port's pulses reach its clock pin while the chip shifts",
          remedy: BLOCKAGES.clock[1],
        };
  }
  if (obstacle === "reset" && hasOpenReset(access, bit)) {
    return {
      rule: "shift-reset",
      isBreak: true,
      message: "its set or reset pin is not connected",
      remedy: "Tie the pin to its inactive level",
    };
  }
  if (obstacle === "reset")
    return {
      rule: "shift-reset",
      isBreak: true,
      message: "no port holds its set or reset off while the chip shifts",
      remedy: BLOCKAGES.reset[1],
    };

  const feed = shifting?.stages.get(bit.node)?.feed;
  if (shifting?.depths.has(bit.node)) {
    const isBreak = !feeding.has(bit.node);
    const message = isBreak ? "its chain ends here, and no output shows it" : "its chain reaches no output";
    return {
      rule: "chain",
      isBreak,
      message,
      remedy: "Lead the last cell to an output; `scanOuts` and `ties` name the ports",
    };
  }

  const before = feed && structure.bitAt(feed.node);
  const remedy = "Connect its scan input and scan enable; `scanEnables`, `scanIns` and `ties` name the ports";
  if (before)
    return {
      rule: "chain",
      isBreak: false,
      message: `it follows ${quote(structure.bitName(before))}, which no scan input reaches`,
      remedy,
    };
  return {
    rule: "chain",
    isBreak: true,
    message: "it takes no input and no other cell while the chip shifts",
    remedy,
  };
}

function hasOpenReset({ structure: { flat } }: Access, { instance, state }: Bit): boolean {
  const pins = [state.clear, state.preset]
    .flatMap(inputsOf)
    .filter((pin) => pin < flat.cells[instance].pins.length);
  return pins.some((pin) => flat.netOn(instance, pin) === NONE);
}

function* chainWarnings({
  live: { plan },
}: Derivation): Generator<[instance: number, finding: Finding], void> {
  for (const { stages } of plan.access.chains) {
    for (const [at, { bit, clocking }] of stages.entries()) {
      const before = stages[at - 1]?.clocking;
      if (
        before &&
        before.port !== clocking.port &&
        bit.state.kind === "flip-flop" &&
        plan.trails(before) === plan.trails(clocking)
      ) {
        const message = `it shifts in from the clock ${quote(portName(plan, before.port))} on the same edge, so skew between the clocks can lose a bit`;
        yield [
          bit.instance,
          { rule: "lock-up", message, remedy: "Put a lock-up latch before it, or check this hold time" },
        ];
      }

      const enablePin = bit.state.scan?.enablePin ?? NONE;
      if (enablePin !== NONE && plan.capture.valueOf(bit.instance, input(enablePin)) === undefined) {
        yield [
          bit.instance,
          {
            rule: "scan-enable",
            message: "no port holds its scan enable off during capture",
            remedy: "Drive scan enable straight from a port",
          },
        ];
      }
    }
  }
}
