import { InputError } from "@atspeed/circuit";
import { decodeText } from "@atspeed/text";
import { Elaborator } from "./elaborate/design.js";
import type { Node, Unit } from "./syntax/ast.js";
import { Cursor } from "./syntax/cursor.js";
import { parseExpression } from "./syntax/expressions.js";
import { type DesignFile, parseFile } from "./syntax/units.js";
import type { Process } from "./tree.js";

export interface Source {
  readonly file?: string;
  /** Bytes may be UTF-8, UTF-16 or Latin-1, and gzipped. */
  readonly text: string | Uint8Array;
  /** The library that its units belong to. Without one they are found in any. */
  readonly library?: string;
}

export interface VhdlOptions {
  /** Values of generics, as VHDL expressions, for every root that has a generic of that name. */
  readonly generics?: Readonly<Record<string, string>>;
  /** Only this entity, and what it instantiates. Default: all. */
  readonly top?: string;
  /** std_logic signals and variables start as '0' or '1', not as any of the nine values. */
  readonly twoValued?: boolean;
  readonly onWarning?: (message: string) => void;
}

/** How long `readVhdl` keeps the thread at most, give or take one process. */
const PAUSE_MS = 50;

/** The processes of a design, from its files in any order. Throws an `InputError` for what is not VHDL. */
export function parseVhdl(sources: string | readonly Source[], options: VhdlOptions = {}): Process[] {
  let elaborator: Elaborator | undefined;
  for (elaborator of stepsOf(sources, options));
  return elaborator!.processes(true);
}

/** As `parseVhdl`, with pauses. On abort it resolves with the processes so far, in which no code counts as dead. */
export async function readVhdl(
  sources: string | readonly Source[],
  options: VhdlOptions & { readonly signal?: AbortSignal } = {},
): Promise<Process[]> {
  let elaborator: Elaborator | undefined;
  let resumed = performance.now();
  for (elaborator of stepsOf(sources, options)) {
    if (performance.now() - resumed < PAUSE_MS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    resumed = performance.now();
    if (!options.signal?.aborted) continue;
    options.onWarning?.(
      "stopped while reading the design: the processes that were not reached are not counted",
    );
    return elaborator?.processes(false) ?? [];
  }
  return elaborator!.processes(true);
}

/** Pauses after each file, and then with the elaborator after each of its steps. */
function* stepsOf(
  sources: string | readonly Source[],
  options: VhdlOptions,
): Generator<Elaborator | undefined, void> {
  const { twoValued = false, onWarning } = options;
  const top = options.top?.toLowerCase();
  const files: readonly Source[] = typeof sources === "string" ? [{ text: sources }] : sources;

  const parsed: DesignFile[] = [];
  for (const { file, text, library } of files) {
    parsed.push(parseFile(decodeText(text, { file }), file, library?.toLowerCase()));
    yield;
  }
  const units = parsed.flatMap((file) => file.units);
  const generics = parseGenerics(units, options.generics);
  if (!units.some((unit) => unit.kind === "architecture" && (top === undefined || unit.entity === top))) {
    const problem = `there is no architecture${top === undefined ? "" : ` of ${options.top}`}`;
    throw new InputError(
      problem,
      "Give the file that holds it too",
      units[0]?.at ?? { file: files[0]?.file, line: 1 },
    );
  }

  const resolutions = parsed.flatMap((file) => file.resolutions);
  const elaborator = new Elaborator(units, resolutions, { generics, top, twoValued, onWarning });
  for (const steps = elaborator.run(); !steps.next().done;) yield elaborator;
}

function parseGenerics(units: readonly Unit[], given: VhdlOptions["generics"] = {}): Map<string, Node> {
  const declared = new Set(
    units.flatMap((unit) => (unit.kind === "entity" ? unit.generics.map(({ name }) => name) : [])),
  );
  const generics = new Map<string, Node>();
  for (const [name, text] of Object.entries(given)) {
    if (!declared.has(name.toLowerCase()))
      throw new InputError(
        `no entity has a generic ${name}`,
        `The generics are: ${[...declared].join(", ") || "none"}`,
      );
    const cursor = new Cursor(text, `generic ${name}`);
    generics.set(name.toLowerCase(), parseExpression(cursor));
    if (cursor.peek().kind !== "end") throw cursor.expected("the end of the value");
  }
  return generics;
}
