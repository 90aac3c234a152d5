// The internal power of a cell. Liberty gives it as energy per transition, in its unit of capacitance times the
// square of its unit of voltage.
import type { CellPower, PinEnergy } from "@atspeed/design";
import { attribute, type Group, groupsOf } from "./syntax.js";
import type { TimingReader } from "./tables.js";

/** Liberty's defaults for the points between which a transition time is measured, in percent. */
const SLEW_FROM = 20;
const SLEW_TO = 80;

/** Reads the cell's group again, this time with the power tables that the first reading skips. */
export function readPower(cell: Group, pins: readonly string[], reader: TimingReader): CellPower {
  const { library, syntax } = reader;
  const whole = syntax.groupAt(cell.offset, (type) => type === "timing");
  const [, count = "1", milli] = /^([\d.]+)\s*(m)?V$/i.exec(attribute(library, "voltage_unit") ?? "") ?? [];
  const volts = Number(count) * (milli ? 1e-3 : 1);

  const energies = groupsOf(whole, "pin").flatMap((group) =>
    groupsOf(group, "internal_power").flatMap((power) => {
      const related = pins.indexOf(attribute(power, "related_pin") ?? "");
      const [rise, fall] = ["rise_power", "fall_power"].map(
        (name) => reader.energyTable(power, name, volts) ?? reader.energyTable(power, "power", volts),
      );
      return group.names.map((name): PinEnergy => ({
        pin: pins.indexOf(name),
        from: related < 0 ? undefined : related,
        energy: [rise, fall],
      }));
    }),
  );

  const nominal = reader.number(library, "nom_voltage");
  const from = reader.number(library, "slew_lower_threshold_pct_rise") ?? SLEW_FROM;
  const to = reader.number(library, "slew_upper_threshold_pct_rise") ?? SLEW_TO;
  const derate = reader.number(library, "slew_derate_from_library") ?? 1;
  const slewShare = (to - from) / 100 / derate;
  return {
    supplyVoltage: nominal && nominal * volts,
    slewShare: slewShare > 0 && slewShare < Infinity ? slewShare : (SLEW_TO - SLEW_FROM) / 100,
    energies: energies.filter(({ pin, energy }) => pin >= 0 && energy.some(Boolean)),
  };
}
