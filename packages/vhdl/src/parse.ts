import { InputError } from "@atspeed/circuit";
import { decodeText } from "@atspeed/text";
import { Elaborator } from "./elaborate/design.js";
import type { Node } from "./syntax/ast.js";
import { Cursor } from "./syntax/cursor.js";
import { parseExpression } from "./syntax/expressions.js";
import { parseUnits } from "./syntax/units.js";
import type { Process } from "./tree.js";

export interface Source {
  readonly file?: string;
  /** Bytes may be UTF-8, UTF-16 or Latin-1, and gzipped. */
  readonly text: string | Uint8Array;
}

export interface VhdlOptions {
  /** Values of generics, as VHDL expressions, for every entity that has a generic of that name. */
  readonly generics?: Readonly<Record<string, string>>;
  /** Only the architectures of this entity. Default: all. */
  readonly top?: string;
  /** std_logic signals and variables start as '0' or '1', not as any of the nine values. */
  readonly twoValued?: boolean;
  readonly onWarning?: (message: string) => void;
}

/** The processes of a design, from its files in any order. Throws an `InputError` for what it cannot read. */
export function parseVhdl(sources: string | readonly Source[], options: VhdlOptions = {}): Process[] {
  const { top, twoValued = false, onWarning } = options;
  const files: readonly Source[] = typeof sources === "string" ? [{ text: sources }] : sources;
  const units = files.flatMap(({ file, text }) => parseUnits(decodeText(text, { file }), file));
  const declared = units.flatMap((unit) =>
    unit.kind === "entity" ? unit.generics.map(({ name }) => name) : [],
  );
  const generics = new Map<string, Node>();
  for (const [name, text] of Object.entries(options.generics ?? {})) {
    if (!declared.includes(name.toLowerCase())) {
      throw new InputError(
        `no entity has a generic ${name}`,
        `The generics are: ${declared.join(", ") || "none"}`,
      );
    }
    const cursor = new Cursor(text, `generic ${name}`);
    generics.set(name.toLowerCase(), parseExpression(cursor));
    if (cursor.peek().kind !== "end") throw cursor.expected("the end of the value");
  }
  const architectures = units
    .filter((unit) => unit.kind === "architecture")
    .filter(({ entity }) => top === undefined || entity === top.toLowerCase());
  if (architectures.length === 0) {
    const problem = `there is no architecture${top === undefined ? "" : ` of ${top}`}`;
    throw new InputError(
      problem,
      "Give the file that holds it too",
      units[0]?.at ?? { file: files[0]?.file, line: 1 },
    );
  }
  const elaborator = new Elaborator(units, { generics, twoValued, onWarning });
  for (const architecture of architectures) elaborator.architecture(architecture);
  return elaborator.processes;
}
