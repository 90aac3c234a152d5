import { type BuilderOptions, type Circuit, CircuitBuilder, InputError, NetKind } from "@atspeed/circuit";
import { decodeText, LIMITS, quote } from "@atspeed/text";

const NEWLINE = 10;

class Cursor {
  /** The line that was read last. The binary section counts as none. */
  line = 0;
  #at = 0;

  constructor(
    readonly bytes: Uint8Array,
    readonly file?: string,
  ) {}

  nextLine(): string | undefined {
    if (this.#at >= this.bytes.length) return undefined;
    const found = this.bytes.indexOf(NEWLINE, this.#at);
    const text = this.bytes.subarray(this.#at, found < 0 ? undefined : found);
    this.#at += text.length + 1;
    this.line++;
    const isShortAscii = text.length < 100 && text.every((byte) => byte < 128);
    return (isShortAscii ? String.fromCharCode(...text) : decodeText(text)).trim();
  }

  literals(what: string, fewest: number, most: number, largest: number): number[] {
    const text = this.nextLine();
    if (text === undefined)
      throw this.error(`the file ends where ${what} should follow`, "Check that it is complete");
    const found = text.split(/\s+/).map((word) => (/^\d+$/.test(word) ? Number(word) : Infinity));
    if (found.length >= fewest && found.length <= most && found.every((each) => each <= largest))
      return found;
    throw this.error(
      `expected ${what} with literals up to ${largest}, but found ${quote(text)}`,
      "Check the header's counts",
    );
  }

  /** Seven bits a byte, lowest first. */
  delta(largest: number): number {
    let value = 0;
    for (let weight = 1; this.#at < this.bytes.length && weight < 2 ** 35; weight *= 128) {
      const byte = this.bytes[this.#at++];
      value += (byte & 127) * weight;
      if (value > largest) break;
      if (byte < 128) return value;
    }
    throw this.error("the binary AND gates are damaged or cut short", "Copy the file again, in binary mode");
  }

  error(problem: string, remedy: string): InputError {
    return new InputError(problem, remedy, { file: this.file, line: this.line || 1 });
  }
}

/** Reads ASCII and binary AIGER. Bad-state properties become outputs. */
export function readAiger(bytes: Uint8Array, options: BuilderOptions): Circuit {
  const cursor = new Cursor(bytes, options.file);
  const header = cursor.nextLine() ?? "";
  if (!/^a[ai]g(\s+\d+){5,9}$/.test(header)) {
    throw cursor.error(
      `${quote(header)} is not an AIGER header`,
      'It must be "aag" or "aig" and the counts M I L O A',
    );
  }
  const binary = header.startsWith("aig");
  const counts = header.split(/\s+/).slice(1).map(Number);
  const [variables, inputCount, latchCount, outputCount, andCount, badCount = 0, ...properties] = counts;
  if (counts.some((count) => count > LIMITS.flattenedSize)) {
    throw cursor.error(
      `a count is past the limit of ${LIMITS.flattenedSize}`,
      "Test the design block by block",
    );
  }
  if (properties.some((count) => count > 0)) {
    throw cursor.error(
      "constraints, justice and fairness properties are not read",
      "Write the file without them",
    );
  }
  const defined = inputCount + latchCount + andCount;
  if (binary ? defined !== variables : defined > variables) {
    throw cursor.error(`the header's M is ${variables}, but I + L + A is ${defined}`, "Correct the header");
  }

  const largest = 2 * variables + 1;
  let implicit = 0;
  /** Each entry is a line, the literal that it defines, and those that it reads. */
  const section = (count: number, read: () => number[]): number[][] => {
    const entries = [];
    while (entries.length < count) {
      const literals = read();
      if (literals[0] < 2 || literals[0] % 2)
        throw cursor.error(`literal ${literals[0]} cannot be defined`, "Define even literals from 2 on");
      entries.push([cursor.line, ...literals]);
    }
    return entries;
  };
  const inputs = section(inputCount, () =>
    binary ? [(implicit += 2)] : cursor.literals("an input", 1, 1, largest),
  );
  const latches = section(latchCount, () =>
    binary
      ? [(implicit += 2), ...cursor.literals("a latch", 1, 2, largest)]
      : cursor.literals("a latch", 2, 3, largest),
  );
  const outputs = [];
  while (outputs.length < outputCount + badCount)
    outputs.push([cursor.literals("an output", 1, 1, largest)[0], cursor.line]);
  const ands = section(andCount, () => {
    if (!binary) return cursor.literals("an AND gate", 3, 3, largest);
    const left = (implicit += 2) - cursor.delta(implicit);
    return [implicit, left, left - cursor.delta(left)];
  });

  const symbols = readSymbols(cursor, { i: inputCount, l: latchCount, o: outputCount, b: badCount });
  const taken = new Set(symbols.values());
  const fresh = (name: string): string => {
    while (taken.has(name)) name += "_";
    return name;
  };
  const portName = (key: string): string => symbols.get(key) ?? fresh(key);
  const names = new Map<number, string>();
  inputs.forEach(([, literal], index) => names.set(literal, portName(`i${index}`)));
  latches.forEach(([, literal], index) => names.set(literal, portName(`l${index}`)));
  const outputNames = outputs.map((_, index) =>
    portName(index < outputCount ? `o${index}` : `b${index - outputCount}`),
  );
  const netNames = new Set(names.values());
  outputs.forEach(([literal], index) => {
    if (names.has(literal) || netNames.has(outputNames[index])) return;
    names.set(literal, outputNames[index]);
    netNames.add(outputNames[index]);
  });

  const builder = new CircuitBuilder(options);
  const nameOf = (literal: number): string => names.get(literal) ?? fresh(`n${literal}`);
  const made = new Set<number>();
  /** Constants and inverters come into being when something reads them. */
  const read = (literal: number, line: number): string => {
    const name = nameOf(literal);
    if ((literal > 1 && literal % 2 === 0) || made.has(literal)) return name;
    made.add(literal);
    if (literal < 2) builder.constant(name, literal ? 1 : 0, { line });
    else builder.gate(NetKind.Not, name, [nameOf(literal - 1)], { line });
    return name;
  };
  for (const [line, literal] of inputs) builder.input(nameOf(literal), { line });
  for (const [line, literal, next] of latches) builder.flipFlop(nameOf(literal), read(next, line), { line });
  outputs.forEach(([literal, line], index) =>
    builder.output(outputNames[index], { net: read(literal, line), line }),
  );
  for (const [line, literal, left, right] of ands) {
    const bothNegated = left & right & 1;
    const operands = [read(left - bothNegated, line), read(right - bothNegated, line)];
    builder.gate(bothNegated ? NetKind.Nor : NetKind.And, nameOf(literal), operands, { line });
  }
  return builder.build();
}

function readSymbols(cursor: Cursor, counts: Record<string, number>): Map<string, string> {
  const written = new Map<string, string>();
  for (let text = cursor.nextLine(); text !== undefined; text = cursor.nextLine()) {
    if (text === "") continue;
    // ABC puts binary extensions straight after the "c" that opens the comments.
    if (text.startsWith("c")) break;
    const [, kind, index, name] = /^([ilob])(\d+)(?: +(.+))?$/s.exec(text) ?? [];
    if (!(Number(index) < counts[kind]))
      throw cursor.error(`${quote(text)} is not a symbol of this file`, "Check the header's counts");
    if (name) written.set(`${kind}${Number(index)}`, name);
  }

  const symbols = [...written];
  const isSource = ([key]: [string, string]): boolean => /^[il]/.test(key);
  return new Map(
    [symbols.filter(isSource), symbols.filter((symbol) => !isSource(symbol))].flatMap(distinctNames),
  );
}

/**
 * Yosys lists a net's further names after the first, while other tools write one name with blanks. So the first word is
 * the name if that tells it from all others. A name that is repeated whole gets its place in the file added.
 */
function distinctNames(symbols: readonly [key: string, name: string][]): [key: string, name: string][] {
  const firstWord = (name: string): string => name.split(/\s/, 1)[0];
  const uses = new Map<string, number>();
  for (const [, name] of symbols) uses.set(firstWord(name), (uses.get(firstWord(name)) ?? 0) + 1);

  const taken = new Set<string>();
  return symbols.map(([key, whole]) => {
    let name = uses.get(firstWord(whole)) === 1 ? firstWord(whole) : whole.replace(/\s+/g, "_");
    while (taken.has(name)) name += `_${key}`;
    taken.add(name);
    return [key, name];
  });
}
