// The blocks of a STIL file that come before its patterns, and which of them its PatternExec puts in force.
import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import { Signals } from "./signals.js";
import { type Statement, unquote } from "./syntax.js";
import { variablesOf } from "./times.js";
import { readWaveformTable, type WaveformTable } from "./waveforms.js";

/** A `ScanChain`, as the file declares it. */
export interface DeclaredChain {
  readonly name: string;
  readonly scanIn?: string;
  readonly scanOut?: string;
  readonly scanEnable?: string;
  readonly length?: number;
  readonly line: number;
}

const DEEPEST_BURST = 16;
const MOST_PATTERNS = 1 << 16;

/** The name that follows a statement's keyword. A block without one is the global one of its kind. */
export function nameOf({ words }: Statement): string {
  return unquote(words[1] ?? "");
}

/** The entries of a block that start with a keyword. */
export function entriesOf({ block = [] }: Statement, keyword: string): Statement[] {
  return block.filter(({ words }) => words[0] === keyword);
}

export function declaredChain(chain: Statement): DeclaredChain {
  const [scanIn, scanOut, scanEnable, length] = ["ScanIn", "ScanOut", "ScanEnable", "ScanLength"].map(
    (keyword) => entriesOf(chain, keyword).map(nameOf).at(0),
  );
  return {
    name: nameOf(chain),
    scanIn,
    scanOut,
    scanEnable,
    length: length ? Number(length) : undefined,
    line: chain.line,
  };
}

export class Definitions {
  readonly signals: Signals;
  readonly tables = new Map<string, WaveformTable>();
  readonly procedures = new Map<string, Statement>();
  readonly macros = new Map<string, Statement>();
  readonly #blocks: Statement[] = [];

  constructor(readonly file?: string) {
    this.signals = new Signals(file);
  }

  add(statement: Statement): void {
    const { words, line, block = [] } = statement;
    if (words[0] === "Include")
      throw new InputError("Include is not supported", "Put the included text in its place", {
        file: this.file,
        line,
      });
    if (words[0] === "Signals") this.signals.declareSignals(block);
    if (words[0] === "SignalGroups") this.signals.declareGroups(block);
    this.#blocks.push(statement);
  }

  blocks(keyword: string): Statement[] {
    return this.#blocks.filter(({ words }) => words[0] === keyword);
  }

  /**
   * The global blocks of a kind, then the named ones that are chosen, which override them. Where nothing is chosen
   * and no block is global, all are taken.
   */
  inForce(keyword: string, chosen: readonly string[]): Statement[] {
    const all = this.blocks(keyword);
    const found = ["", ...chosen].flatMap((name) => all.filter((block) => nameOf(block) === name));
    return found.length > 0 ? found : all;
  }

  /** The bursts and patterns that the file's PatternExec reaches, in order. Absent if it has none. */
  executed(): { bursts: Statement[]; patterns: Statement[] } | undefined {
    const [start] = this.#chosenByExec("PatternBurst");
    if (!start) return undefined;
    const named = new Map(this.blocks("PatternBurst").map((burst) => [nameOf(burst), burst]));
    const [bursts, patterns]: Statement[][] = [[], []];

    const visit = (burst: Statement, depth: number): void => {
      if (depth > DEEPEST_BURST || bursts.push(burst) + patterns.length > MOST_PATTERNS)
        this.#fail("this burst holds itself, or too many patterns", "Check its PatList", burst);
      for (const entry of entriesOf(burst, "PatList").flatMap(({ block = [] }) => block)) {
        const inner = named.get(unquote(entry.words[0]));
        if (inner && inner !== burst) visit(inner, depth + 1);
        else patterns.push(entry);
      }
    };
    visit(
      named.get(nameOf(start)) ??
        this.#fail(`there is no burst ${quote(nameOf(start))}`, "Define it first", start),
      0,
    );
    return { bursts, patterns };
  }

  /** The names of the blocks of a kind that the executed bursts choose. */
  chosenByBursts(keyword: string): string[] {
    const { bursts = [], patterns = [] } = this.executed() ?? {};
    return [...bursts, ...patterns].flatMap((holder) => entriesOf(holder, keyword).map(nameOf));
  }

  /** Fills in the tables, procedures and macros. `mode` names the blocks to use, in place of the file's own choice. */
  select(mode?: string): void {
    const chosen = (keyword: string): string[] =>
      mode === undefined ? this.chosenByBursts(keyword) : [mode];
    const entries = (keyword: string, names: readonly string[]): Statement[] =>
      this.inForce(keyword, names).flatMap(({ block = [] }) => block);

    // Modes may give one name to different groups.
    this.signals.declareGroups(entries("SignalGroups", chosen("SignalGroups")));
    for (const entry of entries("Procedures", chosen("Procedures")))
      this.procedures.set(unquote(entry.words[0]), entry);
    for (const entry of entries("MacroDefs", chosen("MacroDefs")))
      this.macros.set(unquote(entry.words[0]), entry);

    const [timings, categories, selectors] = ["Timing", "Category", "Selector"].map((keyword) =>
      this.#chosenByExec(keyword).map(nameOf),
    );
    const variables = variablesOf(this.blocks("Spec"), categories, this.inForce("Selector", selectors));
    for (const entry of entries("Timing", mode === undefined ? timings : [...timings, mode])) {
      if (entry.words[0] !== "WaveformTable") continue;
      this.tables.set(nameOf(entry), readWaveformTable(entry, this.signals, variables, this.file));
    }
  }

  #chosenByExec(keyword: string): Statement[] {
    const [exec] = this.inForce("PatternExec", []);
    return exec ? entriesOf(exec, keyword) : [];
  }

  #fail(problem: string, remedy: string, { line }: Statement): never {
    throw new InputError(problem, remedy, { file: this.file, line });
  }
}
