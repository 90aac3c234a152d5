import { NONE } from "@atspeed/design";
import { counted, someOf } from "@atspeed/text";
import type { Obstacle } from "./protocol/plan.js";
import type { PortRole } from "./scan-design.js";
import type { Liveness } from "./circuit/liveness.js";
import { flipFlopOf, latchOf } from "./storage.js";

const OBSTACLES: Record<Obstacle, string> = {
  clock: "clocked from logic, not from a port (see --clock and --tie)",
  reset: "with a set or reset that no port holds off (see --reset and --tie)",
  unscanned: "on no complete scan chain",
  domain: "outside the chosen clock domain",
  edge: "on the other clock edge, or shifted out through one that is (see --domain)",
};

const ROLE_HEADINGS: [PortRole, string][] = [
  ["clock", "Clocks"],
  ["idle-clock", "Idle clocks"],
  ["scan-enable", "Scan enable, held inactive"],
  ["reset", "Resets, held inactive"],
  ["held", "Held"],
  ["unused", "Left out, as they only steer clocks, resets or scan"],
];

/** What was found, assumed and left out, one line each. */
export function notesOn(live: Liveness): string[] {
  const { flat } = live;
  const skipped = [...flat.skipped.values()].reduce((sum, count) => sum + count, 0);
  return [
    ...(skipped > 0
      ? [`Skipped ${counted(skipped, "physical-only cell")}: ${someOf([...flat.skipped.keys()])}.`]
      : []),
    ...scanNotes(live),
    ...portNotes(live),
    ...unknownNotes(live),
  ];
}

function scanNotes({ flat, plan, nets }: Liveness): string[] {
  const { chains, scanned, excluded, assumed, controls } = plan;
  const notes: string[] = [];
  const byObstacle = (flipFlops: ReadonlyMap<number, Obstacle>, lead: string): void => {
    for (const [obstacle, text] of Object.entries(OBSTACLES)) {
      const names = [...flipFlops]
        .filter(([, each]) => each === obstacle)
        .map(([instance]) => flat.instanceName(instance));
      if (names.length > 0)
        notes.push(`${lead}: ${counted(names.length, "flip-flop")} ${text}: ${someOf(names)}.`);
    }
  };
  if (chains.length > 0) {
    const listed = chains.map(
      ({ scanIn, scanOut, cells }) =>
        `${flat.netName(scanIn)} to ${scanOut.name} (${counted(cells.length, "cell")})`,
    );
    notes.push(`${counted(chains.length, "scan chain")}: ${someOf(listed)}.`);
  } else if (scanned.size > 0) {
    const hasEnable = [...controls.values()].some(({ role }) => role === "scan-enable");
    const finding = hasEnable ? "No scan chain traced from an input to an output" : "No scan chains";
    notes.push(`${finding}: assuming full scan of ${counted(scanned.size, "flip-flop")}.`);
    byObstacle(assumed, "Assumed controllable");
  }
  byObstacle(excluded, "Unknown and unobserved");
  if (chains.length > 0 && [...controls].some(([net, { role }]) => role === "scan-enable" && nets[net])) {
    notes.push(
      "Scan enable also feeds logic, which is modelled with it inactive under both vectors: launch by capture.",
    );
  }
  const domains = new Set(
    [...scanned.values()].flatMap((each) => (each ? [2 * each.port + Number(each.falling)] : [])),
  );
  if (domains.size > 1) {
    const names = [...domains].map(
      (domain) => `${flat.netName(domain >> 1)}:${domain & 1 ? "fall" : "rise"}`,
    );
    notes.push(`${domains.size} clock domains are tested as one: ${someOf(names)}. Choose with --domain.`);
  }
  return notes;
}

function portNotes({ roles }: Liveness): string[] {
  return ROLE_HEADINGS.flatMap(([wanted, heading]) => {
    const showsValue = !wanted.endsWith("clock") && wanted !== "unused";
    const names = [...roles]
      .filter(([, { role }]) => role === wanted)
      .map(([{ name }, { value }]) => (showsValue ? `${name}=${value}` : name));
    return names.length > 0 ? [`${heading}: ${someOf(names)}.`] : [];
  });
}

function unknownNotes({ flat, plan, nets }: Liveness): string[] {
  const found = new Map<string, string[]>();
  const add = (what: string, name: string): void =>
    void (found.get(what)?.push(name) ?? found.set(what, [name]));
  flat.cells.forEach((cell, instance) => {
    if (cell.origin === "box") return add("black boxes", flat.instanceName(instance));
    if (flipFlopOf(cell) || cell.pins.length === 1) return;
    for (const { pin, floats, formula } of cell.outputs) {
      const net = flat.netOn(instance, pin);
      if (
        net === NONE ||
        !nets[net] ||
        flat.driver[net] !== instance ||
        (formula && !floats && !latchOf(cell))
      )
        continue;
      if (latchOf(cell)) return add("latches", flat.instanceName(instance));
      if (!plan.capture.functionOf(net))
        add(floats ? "tri-state nets" : "cell outputs with no logic function", flat.netName(net));
    }
  });
  for (const [net, { role }] of plan.controls)
    if (role === "clock" && nets[net]) add("clocks used as data", flat.netName(net));
  return [...found].map(([what, names]) => `Taken as unknown: ${what} (${names.length}): ${someOf(names)}.`);
}
