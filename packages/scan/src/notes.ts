import { counted, someOf } from "@atspeed/text";
import type { Blockage } from "./circuit/blockers.js";
import type { Liveness } from "./circuit/liveness.js";
import type { Derivation } from "./derivation.js";
import type { Obstacle } from "./protocol/plan.js";
import type { Bit } from "./protocol/structure.js";
import type { PortRole } from "./scan-design.js";

const OBSTACLES: Partial<Record<Obstacle, string>> = {
  clock: "clocked from logic, not from a port (see `clocks` and `ties`)",
  reset: "with a set or reset that no port holds off (see `resets` and `ties`)",
  unscanned: "on no complete scan chain",
  domain: "outside the chosen clock domain",
  overwritten: "shifted out through a cell on the trailing clock edge, which captures over it",
};

const UNKNOWNS: Partial<Record<Blockage, string>> = {
  "black-box": "black boxes",
  latch: "latches",
  "tri-state": "tri-state nets",
  "no-function": "cell outputs with no logic function",
  loop: "nets on combinational loops",
  undriven: "nets with no driver",
  "clock-as-data": "clocks used as data",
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
export function notesOn(whole: Derivation): string[] {
  const { live } = whole;
  const { flat } = live;
  const skipped = [...flat.skipped.values()].reduce((sum, count) => sum + count, 0);
  return [
    ...(skipped > 0
      ? [`Skipped ${counted(skipped, "physical-only cell")}: ${someOf([...flat.skipped.keys()])}.`]
      : []),
    ...scanNotes(whole),
    ...portNotes(live),
    ...(whole.scan.clockControllers ?? []).map(
      ({ clock, fastClock, trigger }) =>
        `Clock controller: on ${trigger}, the flip-flops of ${clock} get two pulses of ${fastClock}.`,
    ),
    ...unknownNotes(whole),
  ];
}

function scanNotes({ live: { flat, plan, nets }, scan: { chains } }: Derivation): string[] {
  const { access, scanned, excluded, assumed, controls } = plan;
  const notes: string[] = [];
  const byObstacle = (flipFlops: ReadonlyMap<Bit, Obstacle>, lead: string): void => {
    for (const [obstacle, text] of Object.entries(OBSTACLES)) {
      const names = [...flipFlops]
        .filter(([, each]) => each === obstacle)
        .map(([bit]) => access.structure.bitName(bit));
      if (names.length > 0)
        notes.push(`${lead}: ${counted(names.length, "flip-flop")} ${text}: ${someOf(names)}.`);
    }
  };
  if (chains.length > 0) {
    const listed = chains.map(
      ({ scanIn, scanOut, cells }) => `${scanIn} to ${scanOut} (${counted(cells.length, "cell")})`,
    );
    notes.push(`${counted(chains.length, "scan chain")}: ${someOf(listed)}.`);
  } else if (scanned.size > 0) {
    const finding =
      access.status === "broken" ? "No scan chain traced from an input to an output" : "No scan chains";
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
    notes.push(
      chains.length > 0
        ? `${domains.size} clock domains: ${someOf(names)}.`
        : `${domains.size} clock domains are tested as one: ${someOf(names)}. Choose with \`domains\`.`,
    );
  }
  return notes;
}

function portNotes({ roles }: Liveness): string[] {
  return ROLE_HEADINGS.flatMap(([wanted, heading]) => {
    const showsValue = !wanted.endsWith("clock") && wanted !== "unused";
    const names = [...roles]
      .filter(([{ direction }, { role }]) => role === wanted && direction !== "output")
      .map(([{ name }, { value }]) => (showsValue ? `${name}=${value}` : name));
    return names.length > 0 ? [`${heading}: ${someOf(names)}.`] : [];
  });
}

function unknownNotes({ live: { flat }, blockers }: Derivation): string[] {
  const found = new Map<string, Set<string>>();
  for (const { cause, instance, net, partly } of blockers) {
    const what = UNKNOWNS[cause];
    if (!what || partly) continue;
    const name = net === undefined ? flat.instanceName(instance) : flat.netName(net);
    found.set(what, (found.get(what) ?? new Set<string>()).add(name));
  }
  return [...found].map(
    ([what, names]) => `Taken as unknown: ${what} (${names.size}): ${someOf([...names])}.`,
  );
}
