import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import { type Statement, unquote } from "./syntax.js";

const WIDEST_BUS = 1 << 20;
const TERM = /"[^"]*"(?:\[[^\]]*\])?|[-+()]|[^\s"'+()-]+/g;

interface Sum {
  signals: number[];
  /** What the next term does. */
  subtracts: boolean;
}

/** The signals of a STIL file and its named groups of them. A signal is an index into `names`. */
export class Signals {
  readonly names: string[] = [];
  /** Per signal, the line that declares it. */
  readonly lines: number[] = [];
  /** Per signal, whether it is declared `Out`. */
  readonly isOutput: boolean[] = [];
  /** The signals that are declared `Supply` or `Pseudo`, and so need be no port. */
  readonly optional = new Set<number>();
  readonly #members = new Map<string, readonly number[]>();

  constructor(private readonly file?: string) {}

  declareSignals(block: readonly Statement[]): void {
    for (const statement of block) {
      this.#refusePackedData(statement);
      for (const name of this.#expand(statement.words[0], statement.line)) {
        if (this.#members.has(name))
          this.#fail(`${quote(name)} is declared twice`, "Remove one", statement.line);
        this.#members.set(name, [this.names.push(name) - 1]);
        this.lines.push(statement.line);
        this.isOutput.push(statement.words[1] === "Out");
        if (["Supply", "Pseudo"].includes(statement.words[1])) this.optional.add(this.names.length - 1);
      }
    }
  }

  declareGroups(block: readonly Statement[]): void {
    for (const statement of block) {
      this.#refusePackedData(statement);
      this.#members.set(unquote(statement.words[0]), this.resolve(statement.data ?? "", statement.line));
    }
  }

  /** The signals of a name, or of an expression such as `'"bus"[3..0] + "clocks" - "reset"'`. */
  resolve(expression: string, line: number): readonly number[] {
    const named = this.#members.get(unquote(expression));
    if (named) return named;

    // The sums that wait for a closing parenthesis.
    const outer: Sum[] = [];
    let sum: Sum = { signals: [], subtracts: false };
    for (const [term] of expression.matchAll(TERM)) {
      if (term === "+" || term === "-") sum.subtracts = term === "-";
      else if (term === "(") {
        outer.push(sum);
        sum = { signals: [], subtracts: false };
      } else if (term === ")") {
        const { signals } = sum;
        sum = outer.pop() ?? this.#fail('a ")" closes nothing', "Check the parentheses", line);
        this.#addTo(sum, signals, line);
      } else this.#addTo(sum, this.#membersOf(term, line), line);
    }
    if (outer.length > 0) this.#fail('a "(" is never closed', "Check the parentheses", line);
    return sum.signals;
  }

  #membersOf(term: string, line: number): number[] {
    const remedy = "Declare it first, or correct its spelling";
    return this.#expand(term, line).flatMap(
      (name) =>
        this.#members.get(name) ?? this.#fail(`${quote(name)} is neither a signal nor a group`, remedy, line),
    );
  }

  #addTo(sum: Sum, members: readonly number[], line: number): void {
    if (sum.subtracts) {
      const removed = new Set(members);
      sum.signals = sum.signals.filter((signal) => !removed.has(signal));
    } else for (const signal of members) sum.signals.push(signal);
    if (sum.signals.length > this.names.length)
      this.#fail("a group names a signal twice", "Name each once", line);
  }

  #expand(word: string, line: number): string[] {
    const range = /\[ *(\d+) *\.\. *(\d+) *\]$/.exec(word);
    if (!range) return [unquote(word)];
    const [base, from, to] = [unquote(word.slice(0, range.index)), Number(range[1]), Number(range[2])];
    const length = Math.abs(to - from) + 1;
    if (!(length <= WIDEST_BUS)) this.#fail(`a bus has over ${WIDEST_BUS} bits`, "Check its range", line);
    return Array.from({ length }, (_, step) => `${base}[${from + Math.sign(to - from) * step}]`);
  }

  #refusePackedData({ block = [] }: Statement): void {
    const base = block.find(({ words }) => words[0] === "Base");
    if (base)
      this.#fail("hexadecimal and decimal vectors are not supported", "Write waveform characters", base.line);
  }

  #fail(problem: string, remedy: string, line: number): never {
    throw new InputError(problem, remedy, { file: this.file, line });
  }
}
