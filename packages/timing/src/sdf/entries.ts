import { quote } from "@atspeed/text";
import { type Annotation, EDGES, FALL, larger, RISE } from "../annotation.js";
import { type Item, keywordOf, type List, type ListReader, textOf } from "./lists.js";
import { Targets } from "./targets.js";

export type Corner = "min" | "typ" | "max";

/** The cell that entries stand in. */
interface Context {
  /** The instance or module, in our spelling. */
  readonly path: string;
  readonly instances: readonly number[];
  readonly increment: boolean;
}

/** Per corner, the places of a triple in the order in which they are tried. */
const PLACES = { min: [0, 1, 2], typ: [1, 2, 0], max: [2, 1, 0] };
const EDGE_WORDS = new Map([
  ...["POSEDGE", "01", "0Z", "Z1"].map((word) => [word, RISE] as const),
  ...["NEGEDGE", "10", "1Z", "Z0"].map((word) => [word, FALL] as const),
]);

/** Applies single SDF entries to an annotation. */
export class Entries {
  readonly targets: Targets;
  readonly misses: { readonly line: number; readonly problem: string }[] = [];
  /** The lines of arcs that replace a slower one just before them. OpenSTA writes one for each sense of a pin. */
  readonly fasterRepeats: number[] = [];
  #lastArc = { key: "", times: [NaN, NaN] };
  matched = 0;
  nanosecondsPerUnit = 1;

  constructor(
    readonly reader: ListReader,
    readonly annotation: Annotation,
    readonly corner: Corner,
  ) {
    this.targets = new Targets(annotation.source.flat);
  }

  miss(line: number, problem: string): void {
    this.misses.push({ line, problem });
  }

  delay(keyword: string, { items, line }: List, context: Context): void {
    if (keyword === "IOPATH") this.#arc(items, line, context, "");
    else if (keyword === "COND" || keyword === "CONDELSE") {
      const arc = items.at(-1);
      if (typeof arc !== "object" || keywordOf(arc) !== "IOPATH") throw this.#malformed(keyword, line);
      this.#arc(arc.items.slice(1), line, context, keyword + items.slice(0, -1).map(textOf).join(""));
    } else if (keyword === "INTERCONNECT" || keyword === "PORT") {
      const count = keyword === "PORT" ? 1 : 2;
      const [first, load] = [items[0], items[count - 1]];
      if (typeof first !== "string" || typeof load !== "string") throw this.#malformed(keyword, line);
      this.#wire(
        count === 2 ? first : undefined,
        load,
        this.#riseFall(items.slice(count), line),
        line,
        context,
      );
    } else if (keyword === "DEVICE") this.#device(items, line, context);
    else this.miss(line, `${quote(keyword)} entries are not applied`);
  }

  /** Of the timing checks, only a setup time is part of a path. */
  check(keyword: string, { items, line }: List, context: Context): void {
    if (keyword !== "SETUP" && keyword !== "SETUPHOLD") return;
    const { name, edge } = this.#port(items[0], line);
    const time = this.#value(items[2], line);
    const { setups } = this.annotation;
    for (const instance of context.instances) {
      const pin = this.#pin(instance, name, line);
      if (pin === undefined) continue;
      this.matched++;
      for (const each of edge === undefined ? EDGES : [edge]) {
        const at = 2 * this.annotation.slotOf(instance, pin) + each;
        setups[at] = larger(setups[at], time);
      }
    }
  }

  #arc(items: Item[], line: number, context: Context, condition: string): void {
    const [input, output] = [this.#port(items[0], line), this.#port(items[1], line)];
    const times = this.#riseFall(
      items.slice(2).filter((item) => keywordOf(item) !== "RETAIN"),
      line,
    );
    const key = [context.path, input.name, input.edge, output.name, condition].join(" ");
    const isFaster = times.some((time, edge) => time < this.#lastArc.times[edge]);
    if (key === this.#lastArc.key && isFaster && !context.increment) this.fasterRepeats.push(line);
    this.#lastArc = { key, times };

    if (context.instances.length === 0 && this.targets.isModule(context.path))
      this.miss(line, "this IOPATH crosses a module, not a cell");
    for (const instance of context.instances) {
      const from = this.#pin(instance, input.name, line);
      const to = from === undefined ? undefined : this.#pin(instance, output.name, line);
      if (from === undefined || to === undefined) continue;
      const delays = this.annotation.arc(instance, from, to, condition);
      for (const edge of input.edge === undefined ? EDGES : [input.edge])
        this.#store(delays, 2 * edge, times, context);
    }
  }

  #device(items: Item[], line: number, context: Context): void {
    const named = typeof items[0] === "string" ? this.targets.path(items[0]) : undefined;
    const times = this.#riseFall(items.slice(named === undefined ? 0 : 1), line);
    for (const instance of context.instances) {
      const { pins, outputs } = this.targets.flat.cells[instance];
      const only = named === undefined ? undefined : (this.#pin(instance, named, line) ?? -1);
      for (const { pin: to } of outputs.filter(({ pin }) => (only ?? pin) === pin)) {
        for (const from of pins.keys())
          for (const edge of EDGES)
            this.#store(this.annotation.arc(instance, from, to), 2 * edge, times, context);
      }
    }
  }

  #wire(driver: string | undefined, load: string, times: number[], line: number, context: Context): void {
    const { targets, annotation } = this;
    const { flat } = targets;
    const path = targets.path(load, context.path);
    const isWildcard = context.path === "*";
    const ends = isWildcard
      ? context.instances.map((instance) => targets.pin(targets.path(load, flat.instanceName(instance))))
      : [targets.pin(path)];
    for (const end of ends) {
      if (end) {
        const start = driver === undefined ? undefined : targets.pin(targets.path(driver, context.path));
        if (start && flat.netOn(start.instance, start.pin) !== flat.netOn(end.instance, end.pin)) {
          this.miss(line, `no wire runs from ${quote(driver ?? "")} to ${quote(load)}`);
        } else this.#store(annotation.wires, 2 * annotation.slotOf(end.instance, end.pin), times, context);
      } else if (targets.isOutput(path)) {
        const wire = annotation.outputWires.get(path) ?? new Float64Array(2);
        annotation.outputWires.set(path, wire);
        this.#store(wire, 0, times, context);
      } else if (!targets.isInert(path) && !targets.isPort(path))
        this.miss(line, `there is no cell pin or output ${quote(path)}`);
    }
  }

  /** A later absolute entry replaces an earlier one, and an empty value changes nothing. */
  #store(into: number[] | Float64Array, at: number, times: number[], { increment }: Context): void {
    this.matched++;
    for (const edge of EDGES) {
      if (!Number.isNaN(times[edge])) into[at + edge] = times[edge] + ((increment && into[at + edge]) || 0);
    }
  }

  #pin(instance: number, name: string, line: number): number | undefined {
    const cell = this.targets.flat.cells[instance];
    if (cell.pins.includes(name)) return cell.pins.indexOf(name);
    this.miss(line, `${cell.name} has no pin ${quote(name)}`);
    return undefined;
  }

  /** `A`, `(posedge A)`, or either at the end of a `(COND …)`. */
  #port(item: Item | undefined, line: number): { name: string; edge?: number } {
    if (typeof item === "string") return { name: this.targets.path(item) };
    const keyword = keywordOf(item) ?? "";
    if (item && keyword === "COND") return this.#port(item.items.at(-1), line);
    if (!item || !EDGE_WORDS.has(keyword) || typeof item.items[1] !== "string")
      throw this.#malformed("pin", line);
    return { name: this.targets.path(item.items[1]), edge: EDGE_WORDS.get(keyword) };
  }

  /** One value serves both directions. Those after the second concern high impedance and unknowns. */
  #riseFall(items: Item[], line: number): number[] {
    const values = items.map((item) => this.#value(item, line));
    if (values.length === 0) throw this.#malformed("delay", line);
    return [values[0], values[1] ?? values[0]];
  }

  /** NaN for `()`. */
  #value(item: Item | undefined, line: number): number {
    if (typeof item !== "object") throw this.#malformed("delay", line);
    // A delay may come with its pulse limits.
    if (typeof item.items[0] === "object") return this.#value(item.items[0], line);
    const written = item.items.map(textOf).join(" ");
    const parts = written.split(":").map((part) => part.trim());
    if ((parts.length !== 1 && parts.length !== 3) || parts.some((part) => !Number.isFinite(Number(part)))) {
      throw this.reader.error(`${quote(written)} is not a time`, "Write a number or min:typ:max", line);
    }
    const chosen = PLACES[this.corner].map((place) => parts[place]).find(Boolean);
    return chosen === undefined ? NaN : Number(chosen) * this.nanosecondsPerUnit;
  }

  #malformed(what: string, line: number): Error {
    return this.reader.error(
      `this entry's ${what} is malformed`,
      "An entry looks like (IOPATH A Y (0.1) (0.2))",
      line,
    );
  }
}
