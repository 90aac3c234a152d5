import { type CellLibrary, flatten, Netlist, type PinEvent, type Port, type Run } from "@atspeed/design";
import { cellName, CELLS, LIBRARY } from "./cells.js";

export interface Instance {
  type: string;
  /** Nets by pin. */
  pins: Record<string, string>;
}

/** A netlist under construction. Instance `i` is named `u${i}`, and a net is declared by its use. */
export class Chip {
  readonly ports: { name: string; direction: Port["direction"] }[] = [];
  readonly instances: Instance[] = [];

  constructor(inputs = "", outputs = "", twoWay = "") {
    for (const [direction, names] of Object.entries({ input: inputs, output: outputs, inout: twoWay }))
      for (const name of names.match(/\S+/g) ?? []) this.ports.push({ name, direction });
  }

  /** The nets are those of the cell's inputs and then of its outputs. */
  add(type: string, nets: string): this {
    const { inputs, outputs } = CELLS[type] ?? { inputs: "A", outputs: { Y: "" } };
    const pins = [...inputs.split(" "), ...Object.keys(outputs)];
    this.instances.push({
      type,
      pins: Object.fromEntries(nets.split(" ").map((net, at) => [pins[at], net])),
    });
    return this;
  }

  pinsNamed(names: string): Int32Array {
    return Int32Array.from(names.split(" "), (name) => this.ports.findIndex((port) => port.name === name));
  }

  /** `levels` is a row of `01xz` per cycle, with spaces between the rows. */
  event(kind: PinEvent["kind"], time: number, names: string, levels: string): PinEvent {
    const values = Uint8Array.from(levels.replaceAll(" ", ""), (level) => "01xz".indexOf(level));
    return { kind, time, pins: this.pinsNamed(names), values };
  }

  /** A cycle per row: it drives the inputs, and then strobes the outputs. */
  run(inputs: string, rows: string, outputs: string, expected?: string): Run {
    const strobe = this.event("strobe", 5, outputs, expected ?? outputs.replace(/\S+/g, "x"));
    return {
      cycles: rows.split(" ").length,
      period: 10,
      events: [this.event("drive", 0, inputs, rows), strobe],
    };
  }

  /** Without the constants. */
  nets(): string[] {
    const used = this.instances.flatMap(({ pins }) => Object.values(pins));
    return [...new Set([...this.ports.map(({ name }) => name), ...used])].filter(
      (net) => !net.startsWith("1'b"),
    );
  }

  verilog(): string {
    const ports = this.ports.map(({ name }) => name);
    return [
      `module top (${ports.join(", ")});`,
      ...this.ports.map(({ name, direction }) => `  ${direction} ${name};`),
      ...this.nets().flatMap((net) => (ports.includes(net) ? [] : [`  wire ${net};`])),
      ...this.instances.map(({ type, pins }, index) => {
        const connections = Object.entries(pins).map(([pin, net]) => `.${pin}(${net})`);
        return `  ${cellName(type)} u${index} (${connections.join(", ")});`;
      }),
      "endmodule\n",
    ].join("\n");
  }

  flatten(library: CellLibrary = LIBRARY) {
    const netlist = new Netlist();
    const top = netlist.addModule("top");
    for (const { name, direction } of this.ports) top.addPort(name, direction);
    for (const net of this.nets().slice(this.ports.length)) top.addWire(net);
    this.instances.forEach(({ type, pins }, index) => top.addInstance(cellName(type), `u${index}`, pins));
    return flatten(netlist, { libraries: [library], blackBoxes: [cellName("box")] });
  }
}

export function spell(levels: Iterable<number>): string {
  return Array.from(levels, (level) => "01xz"[level]).join("");
}
