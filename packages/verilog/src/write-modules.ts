// Writes modules back as Verilog. Ports, wires, instances and plain assignments come from the structure, which may have
// been edited. All else comes from the text that the reader kept.
import {
  type Assignment,
  CONSTANT_BITS,
  FLOATING_BIT,
  indexInBus,
  type Instance,
  type Module,
  type Netlist,
  type Port,
  type Wire,
  widthOf,
} from "@atspeed/design";
import { GATE_KEYWORDS, TRI_STATES } from "@atspeed/design/reader";
import { quote } from "@atspeed/text";
import { FORBIDDEN_IN_NAMES, rangeText, verilogIdentifier } from "./text/identifier.js";

/** Verilog with the cells and hierarchy that the modules have. Throws an `InputError` where something would be lost. */
export function writeModules(netlist: Netlist): string {
  const parts = [...netlist.modules.values()].map((module) => {
    const { before = "\n", whole, after = "" } = module.text;
    // Its attributes would go to the next module.
    if (module.isTemplate) return before.replace(/\(\*[^]*?\*\)/g, "") + after;
    return `${before}${whole ?? new ModuleWriter(module).write()}${after}`;
  });
  return `${parts.join("").trim()}\n`;
}

class ModuleWriter {
  /** The bits between the gates of an expression on a pin, which the source did not declare. */
  readonly #innerBits = new Set<number>();
  #unnamed = 0;

  constructor(readonly module: Module) {}

  write(): string {
    const { name, ports, text } = this.module;
    if (text.obstacle) throw text.obstacle;

    const directions = this.#directions();
    const header = ports.map((port) => `\n  ${this.#headerPort(port)}`).join(",");
    const instances = Array.from(this.module.instances(), (instance) => this.#instance(instance));
    const assignments = this.#assignments();
    const body = [
      [...this.module.wires()].flatMap((wire) => this.#declarations(wire, directions.get(wire.name))),
      [...this.#innerBits].map((bit) => `wire ${this.#name(this.module.bitName(bit))};`),
      text.statements,
      instances,
      assignments,
    ].flatMap((lines) => (lines.length > 0 ? [`  ${lines.join("\n  ")}\n`] : []));

    const parameters = text.parameters ? ` ${text.parameters}` : "";
    return `module ${this.#name(name)}${parameters} (${header}\n);\n${body.join("\n")}endmodule`;
  }

  /** By the name of each wire that is in a port. */
  #directions(): Map<string, Port["direction"]> {
    const directions = new Map<string, Port["direction"]>();
    for (const { bits, direction, line } of this.module.ports) {
      for (const wire of bits.map((bit) => this.module.wireTable.wireName(bit))) {
        if ((directions.get(wire) ?? direction) !== direction)
          throw this.#error(
            `${quote(wire)} is both an input and an output`,
            "Put a buffer between them",
            line,
          );
        directions.set(wire, direction);
      }
    }
    return directions;
  }

  #headerPort({ name, bits }: Port): string {
    const [outer, inner] = [this.#name(name), this.#signal(bits)];
    return outer === inner ? outer : `.${outer}(${inner})`;
  }

  #declarations(
    { name, range, type = "wire", signed, attributes, initial }: Wire,
    direction?: string,
  ): string[] {
    const declared = `${signed ? "signed " : ""}${rangeText(range)}${this.#name(name)}`;
    const prefix = attributes ? `${attributes} ` : "";
    const net = `${type} ${declared}${initial ? ` = ${initial} ` : ""};`;
    return direction ? [`${prefix}${direction} ${declared};`, net] : [prefix + net];
  }

  #instance(instance: Instance): string {
    const { type, name, isPrimitive, attributes, parameters, range, line } = instance;
    if (isPrimitive && !GATE_KEYWORDS.has(type) && !TRI_STATES.has(type))
      throw this.#error(
        "a .latch has no cell to be written as",
        "Map it to a library, or write plain gates",
        line,
      );

    const connections = instance.connections.map(({ pin, bits }) =>
      typeof pin === "number" ? this.#signal(bits) : `.${this.#name(pin)}(${this.#signal(bits)})`,
    );
    // Only a primitive may go without a name.
    const label = name || (isPrimitive ? "" : `u${this.module.netlist.mark}i${++this.#unnamed}`);
    const words = [
      attributes,
      isPrimitive ? type : this.#name(type),
      parameters,
      label && this.#name(label),
      rangeText(range).trim(),
      `(${connections.join(", ")});`,
    ];
    return words.filter(Boolean).join(" ");
  }

  /** Assignments to the bits of a bus, one after the other, are one statement. */
  #assignments(): string[] {
    const { bits } = this.module;
    const runs: Assignment[][] = [];
    let previous = 0;
    for (const assignment of this.module.assignments()) {
      const { target } = assignment;
      if (target === previous + 1 && bits[target] === bits[previous]) runs[runs.length - 1].push(assignment);
      else runs.push([assignment]);
      previous = target;
    }
    return runs.map((run) => {
      const [targets, sources] = [run.map(({ target }) => target), run.map(({ source }) => source)];
      return `assign ${this.#signal(targets)} = ${this.#signal(sources)};`;
    });
  }

  /** Bits as a concatenation of numbers, wires and ranges of buses, each as long as it can be. */
  #signal(bits: readonly number[]): string {
    const owners = this.module.bits;
    const continues = (low: number, high: number): boolean =>
      low < CONSTANT_BITS ? high < CONSTANT_BITS : high === low + 1 && owners[high] === owners[low];

    const parts: string[] = [];
    for (let end = bits.length; end > 0;) {
      let start = end - 1;
      while (start > 0 && continues(bits[start - 1], bits[start])) start--;
      parts.push(this.#part(bits.slice(start, end)));
      end = start;
    }
    return parts.length > 1 ? `{${parts.join(", ")}}` : parts.join("");
  }

  #part(bits: number[]): string {
    const [low] = bits;
    if (low < CONSTANT_BITS) {
      const digits = bits.map((bit) => (bit === FLOATING_BIT ? "z" : "01x"[bit]));
      return `${bits.length}'b${digits.reverse().join("")}`;
    }

    const owner = this.module.bits[low];
    if (typeof owner === "string") {
      if (this.module.wireTable.isInner(low)) this.#innerBits.add(low);
      return this.#name(owner);
    }

    const name = this.#name(owner.name);
    if (bits.length === widthOf(owner)) return name;
    const [left, right] = [bits[bits.length - 1], low].map((bit) => indexInBus(owner, bit - owner.first));
    return left === right ? `${name}[${left}]` : `${name}[${left}:${right}]`;
  }

  #name(name: string): string {
    if (name && name.search(FORBIDDEN_IN_NAMES) < 0) return verilogIdentifier(name);
    throw this.#error(`the name ${quote(name)} is not safe in Verilog`, "Rename it", this.module.line);
  }

  #error(problem: string, remedy: string, line: number): Error {
    return this.module.netlist.error(
      `module ${quote(this.module.name)} cannot be written: ${problem}`,
      remedy,
      line,
    );
  }
}
