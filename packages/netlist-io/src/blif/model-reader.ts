import { type Module, UNKNOWN_BIT } from "@atspeed/design";
import { input, notIf } from "@atspeed/design/logic";
import { CLOCKLESS_DFF, LATCH, REGISTER } from "@atspeed/design/reader";
import { quote } from "@atspeed/text";
import { formulaOfCover } from "./cover.js";

/** Takes the statements between `.model` and `.end`. */
export class ModelReader {
  readonly #inputs = new Set<string>();
  readonly #outputCounts = new Map<string, number>();
  #stateTableLine?: number;
  #cover?: { bits: number[]; rows: string[]; value?: string; line: number };

  constructor(readonly module: Module) {}

  /** Whether the statement is one that it knows. */
  read(words: string[], line: number): boolean {
    const { module } = this;
    const [command, ...rest] = words;
    if (!command.startsWith(".")) {
      this.#row(words, line);
      return true;
    }
    this.#endCover();
    if (command === ".inputs" || command === ".clock") {
      for (const name of rest) this.#input(name, line);
    } else if (command === ".outputs") for (const name of rest) this.#output(name, line);
    else if (command === ".latch") this.#latch(rest, line);
    else if (command === ".subckt" || command === ".gate") this.#instance(rest, line);
    else if (command === ".cname") {
      const { types, names } = module.instanceTable;
      if (typeof types.at(-1) === "string" && rest[0]) names[names.length - 1] = rest[0];
    } else if (command === ".names") {
      if (rest.length === 0)
        throw module.netlist.error(".names lists no net", "List its inputs, then its output", line);
      this.#cover = { bits: rest.map((name) => this.#bit(name)), rows: [], line };
    } else if (command === ".conn" || command === ".barbuf") {
      if (rest.length !== 2)
        throw module.netlist.error(
          `${command} does not list two nets`,
          "List the driver, then the load",
          line,
        );
      module.join(this.#bit(rest[1]), this.#bit(rest[0]), line);
    } else if (command === ".blackbox") module.isBlackBox = module.isSupport = true;
    else if (command === ".start_kiss") this.#stateTableLine = line;
    else return false;
    return true;
  }

  end(): void {
    const { module } = this;
    this.#endCover();
    // SIS keeps the state table beside the logic that it has made of it.
    if (this.#stateTableLine && module.instanceTable.length === 0)
      throw module.netlist.error(
        "this model is a state table, and has no gates",
        "Assign its states first, for example with SIS",
        this.#stateTableLine,
      );
  }

  #endCover(): void {
    if (!this.#cover) return;
    const { bits, rows, value, line } = this.#cover;
    const output = bits[bits.length - 1];
    this.#cover = undefined;
    if (rows.length === 0 && this.module.bits[output] === "$undef")
      this.module.join(output, UNKNOWN_BIT, line);
    else this.module.drive(output, notIf(value === "0", formulaOfCover(rows, bits.slice(0, -1))), line);
  }

  /** A clock may be listed under both `.inputs` and `.clock`. */
  #input(name: string, line: number): void {
    if (this.#inputs.has(name)) return;
    this.#inputs.add(name);
    this.module.ports.push({ name, direction: "input", bits: [this.#bit(name)], line });
  }

  #output(name: string, line: number): void {
    const count = (this.#outputCounts.get(name) ?? 0) + 1;
    this.#outputCounts.set(name, count);
    const unique = count > 1 ? `${name}${this.module.netlist.mark}out${count}` : name;
    this.module.ports.push({ name: unique, direction: "output", bits: [this.#bit(name)], line });
  }

  #row(words: string[], line: number): void {
    const { netlist } = this.module;
    const cover = this.#cover;
    const written = quote(words.join(" "));
    if (!cover)
      throw netlist.error(
        `${written} is no BLIF command, and follows no .names`,
        "Check that this is a BLIF file",
        line,
      );
    const [row, value] = [words.slice(0, -1).join(""), words[words.length - 1]];
    const width = cover.bits.length - 1;
    if (row.length !== width || /[^-01]/.test(row) || (value !== "0" && value !== "1")) {
      throw netlist.error(
        `${written} is not a row of this cover`,
        `Write ${width} of 0, 1 and -, a space, then 0 or 1`,
        line,
      );
    }
    if ((cover.value ??= value) !== value) {
      throw netlist.error(
        "this cover has rows for both 0 and 1",
        "List only the on-set or only the off-set",
        line,
      );
    }
    cover.rows.push(row);
  }

  #latch(words: string[], line: number): void {
    const { module } = this;
    const [data, state, type, control] = words;
    const hasType = words.length > 3;
    const initial = words[hasType ? 4 : 2] ?? "3";
    if (
      !state ||
      words.length > 5 ||
      !/^[0-3]$/.test(initial) ||
      (hasType && !/^(re|fe|ah|al|as)$/.test(type))
    ) {
      throw module.netlist.error(
        "this .latch is malformed",
        "Write .latch INPUT OUTPUT [re|fe|ah|al CLOCK] [0|1|2|3]",
        line,
      );
    }
    const bits = [this.#bit(state), this.#bit(data)];
    const isEdge = !hasType || type.endsWith("e");
    if (isEdge && (!hasType || control === "NIL"))
      return void module.instanceTable.addPrimitive(CLOCKLESS_DFF, bits, line);
    const clock =
      control === "NIL" || type === "as"
        ? UNKNOWN_BIT
        : module.bitOf(notIf(/fe|al/.test(type), input(this.#bit(control))), line);
    module.instanceTable.addPrimitive(isEdge ? REGISTER : LATCH, [...bits, clock, 0, 0], line);
  }

  #instance([type, ...connections]: string[], line: number): void {
    const { module } = this;
    if (!type || connections.some((connection) => !/^[^=]+=./.test(connection))) {
      throw module.netlist.error(
        "this instance is malformed",
        "Write its type, then PIN=NET for each pin",
        line,
      );
    }
    const instance = module.instanceTable.add(module.netlist.typeName(type), "", line);
    for (const connection of connections) {
      const split = connection.indexOf("=");
      module.instanceTable.connect(instance, module.netlist.pinId(connection.slice(0, split)), [
        this.#bit(connection.slice(split + 1)),
      ]);
    }
  }

  #bit(name: string): number {
    const bit = this.module.wireTable.find(name);
    return typeof bit === "number" ? bit : this.module.wireTable.add(name);
  }
}
