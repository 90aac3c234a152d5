// Writes a circuit as gate primitives, unnamed because ABC reads no others, and `reg`s on an added clock port. Ports and
// flip-flops that were bits of a bus are bits of that bus again. All other nets are single wires.
import { type Circuit, NetKind, nextStateNet } from "@atspeed/circuit";
import { indexInBus, widthOf } from "@atspeed/design";
import { KEYWORD_OF_KIND } from "@atspeed/design/reader";
import { FORBIDDEN_IN_NAMES, rangeText, verilogIdentifier as identifier } from "@atspeed/verilog";
import { type Warn, WrittenNames } from "../write/names.js";
import type { Buses, NamedBus } from "./buses.js";

type Keyword = "input" | "output" | "reg";

interface DeclaredBus {
  readonly keyword: Keyword;
  readonly name: string;
  /** The selects, such as `[3]`, that stand for nothing yet. */
  readonly unused: Set<string>;
  isRegister?: boolean;
}

/** The ports and registers to declare. A bus is declared once, where its first bit is met. */
class Declarations {
  readonly lines: Record<Keyword, string[]> = { input: [], output: [], reg: [] };
  readonly ports: string[] = [];
  readonly #buses = new Map<NamedBus, DeclaredBus>();

  constructor(
    readonly names: WrittenNames,
    readonly sourceBuses: Buses | undefined,
  ) {}

  /** Returns the Verilog for the wire or bit. A bit that cannot join its bus stays a single wire. */
  add(keyword: Keyword, name: string): string {
    const bus = this.sourceBuses?.get(name);
    const declared = bus && (this.#buses.get(bus) ?? this.#addBus(keyword, bus));
    const select = name.slice(name.lastIndexOf("["));
    if (declared?.keyword === keyword && declared.unused.delete(select)) return declared.name + select;

    this.#declare(keyword, identifier(name));
    return identifier(name);
  }

  /** Makes an output bus a `reg` too, if each of its bits is a flip-flop. Returns whether the name is such a bit. */
  isOutputRegister(name: string, flipFlops: ReadonlySet<string>): boolean {
    const bus = this.sourceBuses?.get(name);
    const declared = bus && this.#buses.get(bus);
    if (!bus || declared?.keyword !== "output") return false;

    if (declared.isRegister === undefined) {
      declared.isRegister = selectsOf(bus).every((select) => flipFlops.has(declared.name + select));
      if (declared.isRegister) this.#declare("reg", declared.name, bus);
    }
    return declared.isRegister;
  }

  /** The bits of output buses that the circuit does not have, such as a scan output. */
  unusedOutputs(): string[] {
    return [...this.#buses.values()].flatMap(({ keyword, name, unused }) =>
      keyword === "output" ? [...unused].map((select) => name + select) : [],
    );
  }

  #addBus(keyword: Keyword, bus: NamedBus): DeclaredBus {
    const declared = {
      keyword,
      name: identifier(this.names.fresh(bus.name)),
      unused: new Set(selectsOf(bus)),
    };
    this.#buses.set(bus, declared);
    this.#declare(keyword, declared.name, bus);
    return declared;
  }

  #declare(keyword: Keyword, name: string, bus?: NamedBus): void {
    this.lines[keyword].push(`  ${keyword} ${rangeText(bus?.range)}${name};`);
    if (keyword !== "reg") this.ports.push(name);
  }
}

function selectsOf({ range }: NamedBus): string[] {
  return Array.from({ length: widthOf(range) }, (_, offset) => `[${indexInBus(range, offset)}]`);
}

export function writeVerilog(circuit: Circuit, buses: Buses | undefined, warn: Warn): string {
  const { inputCount, sourceCount, netCount, kind, endpoints, fanin, faninStart } = circuit;
  const names = new WrittenNames(circuit, { forbidden: FORBIDDEN_IN_NAMES, sharesPorts: false }, warn);
  const declarations = new Declarations(names, buses);
  const nets = names.nets.map(identifier);

  const clock = sourceCount > inputCount ? declarations.add("input", names.fresh("clock")) : undefined;
  for (let net = 0; net < inputCount; net++) nets[net] = declarations.add("input", names.nets[net]);

  // A net that has its output's name is that output.
  const outputs = names.outputs.map((name) => declarations.add("output", name));
  const outputOf = new Map<number, string>();
  names.outputs.forEach((name, output) => {
    if (name === names.nets[endpoints[output]]) outputOf.set(endpoints[output], outputs[output]);
  });

  const storedOutputs = new Set(
    [...outputOf].filter(([net]) => net < sourceCount).map(([, output]) => output),
  );
  for (let net = inputCount; net < sourceCount; net++) {
    const [name, output] = [names.nets[net], outputOf.get(net)];
    nets[net] =
      output && declarations.isOutputRegister(name, storedOutputs) ? output : declarations.add("reg", name);
  }

  const ports = declarations.ports.map((name) => `\n  ${name}`).join(",");
  const header = `module ${identifier(circuit.name.replace(FORBIDDEN_IN_NAMES, "_") || "top")} (${ports}\n);`;
  const lines = [header, ...Object.values(declarations.lines).flat()];
  for (let net = sourceCount; net < netCount; net++) {
    const output = outputOf.get(net);
    if (output) nets[net] = output;
    else lines.push(`  wire ${nets[net]};`);
  }

  for (let net = sourceCount; net < netCount; net++) {
    if (kind[net] < NetKind.And) lines.push(`  assign ${nets[net]} = 1'b${"01x"[kind[net] - NetKind.Zero]};`);
    else {
      const inputs = Array.from(fanin.subarray(faninStart[net], faninStart[net + 1]), (input) => nets[input]);
      lines.push(`  ${KEYWORD_OF_KIND.get(kind[net])} (${nets[net]}, ${inputs.join(", ")});`);
    }
  }
  outputs.forEach((name, output) => {
    const net = nets[endpoints[output]];
    if (name !== net) lines.push(`  assign ${name} = ${net};`);
  });
  for (const name of declarations.unusedOutputs()) lines.push(`  assign ${name} = 1'bx;`);

  if (clock) {
    lines.push(`  always @ (posedge ${clock}) begin`);
    for (let net = inputCount; net < sourceCount; net++)
      lines.push(`    ${nets[net]} <= ${nets[nextStateNet(circuit, net)]};`);
    lines.push("  end");
  }
  return `${lines.join("\n")}\nendmodule\n`;
}
