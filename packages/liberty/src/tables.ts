import type { ByEdge, CellTiming, TimingArc, TimingTable } from "@atspeed/design";
import { nanoseconds, quote } from "@atspeed/text";
import { calculate } from "./arithmetic.js";
import { type CellPins, expandRange, type Pin } from "./pins.js";
import { attribute, type Group, groupsOf, isBulk, type LibertySyntax } from "./syntax.js";

/** Reads the timing groups of one library, in ns and pF whatever its own units are. */
export class TimingReader {
  readonly #ns: number;
  readonly #pf: number;
  readonly #templates: Map<string, Group>;
  readonly #powerTemplates: Map<string, Group>;

  constructor(
    readonly syntax: LibertySyntax,
    readonly library: Group,
  ) {
    const [count = "1", unit = "pf"] = library.attributes.get("capacitive_load_unit") ?? [];
    this.#ns = nanoseconds(attribute(library, "time_unit") ?? "1ns") ?? 0;
    this.#pf = Number(count) * (unit.toLowerCase() === "ff" ? 1e-3 : 1);
    if (!(this.#ns > 0 && this.#pf > 0)) {
      throw syntax.error(
        "this library's units are malformed",
        'Write time_unit : "1ns" and capacitive_load_unit (1, pf)',
        library.offset,
      );
    }
    const byName = (type: string): Map<string, Group> =>
      new Map(groupsOf(library, type).map((group) => [group.names[0], group]));
    this.#templates = byName("lu_table_template");
    this.#powerTemplates = byName("power_lut_template");
  }

  read(signals: readonly Pin[], { vectors }: CellPins): CellTiming {
    const [pins, groups] = [signals.map(({ name }) => name), signals.map(({ group }) => group)];
    const arcs: TimingArc[] = [];
    const setups: CellTiming["setups"][number][] = [];
    groups.forEach((group, to) => {
      for (const { offset } of groupsOf(group, "timing")) {
        const timing = this.syntax.groupAt(offset, isBulk);
        const type = attribute(timing, "timing_type") ?? "combinational";
        const both = (name: (edge: string) => string): ByEdge<TimingTable | undefined> => [
          this.#table(timing, name("rise")),
          this.#table(timing, name("fall")),
        ];
        if (type.startsWith("setup_")) setups.push({ pin: to, time: both((edge) => `${edge}_constraint`) });
        if (!/^(combinational|(rising|falling)_edge)/.test(type)) continue;
        const unate = /^(positive|negative)_unate$/.exec(attribute(timing, "timing_sense") ?? "")?.[1];
        const sense = unate === "positive" || unate === "negative" ? unate : "either";
        const [delay, slew] = [both((edge) => `cell_${edge}`), both((edge) => `${edge}_transition`)];
        for (const related of relatedPins(timing, signals[to], vectors)) {
          const from = pins.indexOf(related);
          if (from >= 0) arcs.push({ from, to, sense, clocked: type.endsWith("_edge"), delay, slew });
        }
      }
    });
    const capacitance = groups.map((group): ByEdge<number> => {
      const byDefault = this.number(this.library, `default_${attribute(group, "direction")}_pin_cap`) ?? 0;
      const of = (edge: string): number =>
        (this.number(group, `${edge}_capacitance`) ?? this.number(group, "capacitance") ?? byDefault) *
        this.#pf;
      return [of("rise"), of("fall")];
    });
    return { arcs, capacitance, setups, timeUnit: this.#ns };
  }

  /** A table of an `internal_power` group, in pJ. `volts` is the library's unit of voltage. */
  energyTable(power: Group, name: string, volts: number): TimingTable | undefined {
    const group = groupsOf(power, name).at(0);
    return group && this.#lookUp(group, this.#powerTemplates, this.#pf * volts ** 2);
  }

  number(group: Group, name: string): number | undefined {
    const text = attribute(group, name);
    if (text === undefined || Number.isFinite(Number(text))) return text?.trim() ? Number(text) : undefined;

    const value = calculate(text, (variable) => this.syntax.variables.get(variable));
    return Number.isFinite(value) ? value : this.#numbers(group, name)?.[0];
  }

  #numbers(group: Group, name: string): number[] | undefined {
    return group.attributes
      .get(name)
      ?.join()
      .split(/[\s,\\]+/)
      .filter(Boolean)
      .map((word) => {
        if (Number.isFinite(Number(word))) return Number(word);
        throw this.syntax.error(
          `${name} holds ${quote(word)}, which is not a number`,
          "Correct it",
          group.offset,
        );
      });
  }

  #table(timing: Group, name: string): TimingTable | undefined {
    const [group] = groupsOf(timing, name);
    if (!group) {
      // The older linear model.
      const edge = name.replace(/^cell_|_constraint$/, "");
      const isLinear = attribute(this.library, "delay_model") !== "table_lookup" && name.startsWith("cell_");
      const byDefault = (what: string): number | undefined =>
        isLinear ? this.number(this.library, `default_${what}`) : undefined;
      const intrinsic = this.number(timing, `intrinsic_${edge}`) ?? byDefault(`intrinsic_${edge}`);
      const resistance =
        this.number(timing, `${edge}_resistance`) ?? byDefault(`output_pin_${edge}_res`) ?? 0;
      return intrinsic === undefined
        ? undefined
        : (_, load) => (intrinsic + (resistance * load) / this.#pf) * this.#ns;
    }
    return this.#lookUp(group, this.#templates, this.#ns);
  }

  #lookUp(group: Group, templates: ReadonlyMap<string, Group>, unit: number): TimingTable {
    const template = templates.get(group.names[0]);
    const axes = [1, 2, 3].flatMap((number) => {
      const variable = template && attribute(template, `variable_${number}`);
      if (!template || !variable) return [];
      return [
        {
          variable,
          points: this.#numbers(group, `index_${number}`) ?? this.#numbers(template, `index_${number}`) ?? [],
        },
      ];
    });
    const values = this.#numbers(group, "values") ?? [];
    const size = axes.reduce((product, axis) => product * axis.points.length, 1);
    if (values.length !== size || size === 0) {
      const problem = `this ${group.type} table has ${values.length} values where its template has room for ${size}`;
      throw this.syntax.error(problem, "Check its indices and its lu_table_template", group.offset);
    }
    return (slew, load) => {
      const position = axes.map(({ variable }) => {
        if (variable.startsWith("total_output")) return load / this.#pf;
        return /^((input_net|constrained_pin)_transition|input_transition_time)$/.test(variable)
          ? slew / this.#ns
          : 0;
      });
      return (
        interpolate(
          axes.map((axis) => axis.points),
          position,
          values,
        ) * unit
      );
    };
  }
}

/** A bus under `related_pin` leads bit for bit to a bus as wide. Otherwise each of its bits leads to the pin. */
function relatedPins(timing: Group, { lane }: Pin, vectors: CellPins["vectors"]): string[] {
  const listed = (name: string): (readonly string[])[] =>
    (attribute(timing, name)?.match(/\S+/g) ?? []).map((pin) => vectors.get(pin) ?? expandRange(pin));
  return [
    ...listed("related_pin").flatMap((members) =>
      members.length === lane?.width ? members[lane.position] : members,
    ),
    ...listed("related_bus_pins").flat(),
  ];
}

/** Linear along each axis, and extended linearly beyond the ends. */
function interpolate(axes: number[][], position: number[], values: number[], axis = 0, row = 0): number {
  if (axis === axes.length) return values[row];
  const points = axes[axis];
  let low = 0;
  while (low < points.length - 2 && position[axis] > points[low + 1]) low++;
  const at = (index: number): number =>
    interpolate(axes, position, values, axis + 1, row * points.length + index);
  const span = points[low + 1] - points[low];
  if (!(span > 0)) return at(low);
  const share = (position[axis] - points[low]) / span;
  return at(low) * (1 - share) + at(low + 1) * share;
}
