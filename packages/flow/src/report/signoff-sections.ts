import type { Section } from "@atspeed/report";
import { percent } from "../job/summary.js";
import { LOSSES, type LossCause } from "../signoff/losses.js";
import type { ModuleCoverage, Signoff } from "../signoff/summary.js";
import { sharesOf } from "./sections.js";

const MODULES_DRAWN = 12;

const lostOf = ({ faults, detected, redundant }: Omit<ModuleCoverage, "module">): bigint =>
  faults - detected - redundant;

/** Sign-off coverage, and where the rest is lost. */
export function signoffSections(signoff: Signoff): Section[] {
  const { detected, redundant, coverage, assumes } = signoff;
  const lost = lostOf(signoff);
  const whole = {
    ...sharesOf(`Sign-off coverage: ${percent(coverage)}`, { detected, lost, redundant }),
    note: assumes
      ? `This cannot be signed: it assumes ${assumes}, which the chip lacks.`
      : "Both faults of every pin and port. Only the redundant ones, which no mode could show, are left out of the figure.",
  };
  if (lost === 0n) return [whole];
  return [
    whole,
    byCause(signoff),
    ...(signoff.modules.length > 1 ? [byModule(signoff)] : []),
    ...bySource(signoff),
  ];
}

function bySource(signoff: Signoff): Section[] {
  const bars = Object.entries(signoff.bySource)
    .slice(0, MODULES_DRAWN)
    .map(([name, count]) => ({ name, count }));
  return bars.length > 0 ? [{ kind: "bars", title: "Lines of the RTL that lose the most", bars }] : [];
}

function byCause(signoff: Signoff): Section {
  const causes = Object.entries(signoff.byCause) as [LossCause, bigint][];
  const bars = causes.map(([name, count]) => ({ name, count, remark: LOSSES[name].words }));
  return { kind: "bars", title: "Sign-off losses by cause", bars };
}

function byModule({ modules }: Signoff): Section {
  const losing = modules
    .filter((module) => lostOf(module) > 0n)
    .sort((a, b) => Number(lostOf(b) - lostOf(a)));
  return {
    kind: "bars",
    title: "Sign-off losses by module",
    note:
      losing.length > MODULES_DRAWN
        ? `The ${MODULES_DRAWN} that lose the most, of ${losing.length} that lose any.`
        : undefined,
    bars: losing.slice(0, MODULES_DRAWN).map((module) => ({
      name: module.module,
      count: lostOf(module),
      remark: `${percent(module.coverage)} covered`,
    })),
  };
}
