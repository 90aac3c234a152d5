// The format in which the ISCAS'85 circuits were first published. Each line of the circuit has a record:
//
//   address name type fanout fanin faults…    followed by the addresses of its inputs
//   address name from stem faults…            for a branch of a stem
//
// A line with a fanout of 0 is an output. Branches are no nets here, so a gate that reads one reads its stem.
import {
  type BuilderOptions,
  type Circuit,
  CircuitBuilder,
  InputError,
  type NetKind,
} from "@atspeed/circuit";
import { quote } from "@atspeed/text";
import { GATES } from "./read.js";

interface Word {
  readonly text: string;
  readonly line: number;
}

interface Entry {
  readonly name: string;
  readonly line: number;
  /** Absent for an input and for a branch. */
  readonly kind?: NetKind;
  readonly stem?: string;
  readonly fanout: number;
  /** By address. */
  readonly inputs: readonly number[];
}

export function looksLikeIscas85(text: string): boolean {
  return /^\d+\s+\S+\s+inpt\s/i.test(/^[ \t]*([^\s*].{0,200})/m.exec(text)?.[1] ?? "");
}

export function readIscas85(text: string, options: BuilderOptions): Circuit {
  const fail = (problem: string, remedy: string, line: number): InputError =>
    new InputError(problem, remedy, { file: options.file, line });
  const records = readRecords(text, fail);
  const builder = new CircuitBuilder(options);
  const readers = new Map<string, number>();

  for (const { name, line, kind, stem, fanout, inputs } of records.values()) {
    if (stem !== undefined) continue;
    const nets = inputs.map((address) => {
      const source = records.get(address);
      if (!source) throw fail(`no line has the address ${address}`, "Check that the file is complete", line);
      return source.stem ?? source.name;
    });
    for (const net of nets) readers.set(net, (readers.get(net) ?? 0) + 1);

    if (kind === undefined) builder.input(name, { line });
    else builder.gate(kind, name, nets, { line });
    if (fanout === 0) builder.output(name, { line });
  }

  // Nothing else shows that the last records are missing.
  for (const { name, line, stem, fanout } of records.values()) {
    const count = readers.get(name) ?? 0;
    if (stem === undefined && count < fanout)
      throw fail(
        `${quote(name)} has a fanout of ${fanout}, but ${count} gates read it`,
        "Check that the file is complete",
        line,
      );
  }
  return builder.build();
}

/** Without comments, and without the marks of the faults that the benchmark lists. */
function* wordsOf(text: string): Generator<Word, undefined> {
  let line = 1;
  for (const [found] of text.matchAll(/\n|\*.*|[^\s*]+/g)) {
    if (found === "\n") line++;
    else if (!/^\*|^>sa[01]$/i.test(found)) yield { text: found, line };
  }
}

function readRecords(
  text: string,
  fail: (problem: string, remedy: string, line: number) => InputError,
): Map<number, Entry> {
  const words = wordsOf(text);
  const records = new Map<number, Entry>();
  let last: Word | undefined;

  const next = (what: string): string => {
    const word = words.next().value;
    if (!word)
      throw fail(`the file ends where ${what} should follow`, "Check that it is complete", last!.line);
    last = word;
    return word.text;
  };
  const number = (what: string, word = next(what)): number => {
    if (/^\d{1,9}$/.test(word)) return Number(word);
    throw fail(
      `expected ${what}, but found ${quote(word)}`,
      "Write address, name, type, fanout and fanin",
      last!.line,
    );
  };

  while ((last = words.next().value)) {
    const { line } = last;
    const address = number("an address", last.text);
    if (records.has(address)) throw fail(`the address ${address} is given twice`, "Renumber one line", line);

    const [name, type] = [next("a name"), next("a type").toUpperCase()];
    if (type === "FROM") {
      records.set(address, { name, line, stem: next("the name of a stem"), fanout: 1, inputs: [] });
      continue;
    }

    const kind = GATES.get(type);
    if (kind === undefined && type !== "INPT")
      throw fail(
        `${quote(type.toLowerCase())} is not a kind of line`,
        "Use inpt, from, buff, not, or a gate such as nand",
        line,
      );

    const [fanout, fanin] = [number("a fanout"), number("a fanin")];
    if (kind === undefined && fanin > 0)
      throw fail(`the input ${quote(name)} has a fanin`, "Give it 0", line);
    const inputs: number[] = [];
    while (inputs.length < fanin) inputs.push(number("the address of an input"));
    records.set(address, { name, line, kind, fanout, inputs });
  }
  return records;
}
