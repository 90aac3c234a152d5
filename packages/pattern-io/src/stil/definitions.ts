// The blocks of a STIL file that come before its patterns, and which of them are in force for a pattern.
import { quote } from "@atspeed/text";
import { Signals } from "./signals.js";
import { entriesOf, nameOf, refuse, type Statement, unquote, type Warn } from "./syntax.js";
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

/** Gives the names of the blocks of a kind that are chosen. Later ones prevail. */
export type Choice = (keyword: string) => readonly string[];

const USED =
  /^(Header|Signals|SignalGroups|ScanStructures|Spec|Selector|Timing|PatternBurst|PatternExec|Procedures|MacroDefs)$/;
/** These say nothing of cycles, or only through statements that are refused where they stand. */
const UNUSED = /^(UserFunctions|Environment|Variables|Pragma|DCLevels|DCSets|DCSequence|PatternFailReport)$/;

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
  readonly #blocks = new Map<string, Statement[]>();
  /** By the domains that they were made for. Patterns are many, and their choices few. */
  readonly #inForce = new Map<string, InForce>();

  constructor(readonly warn: Warn) {
    this.signals = new Signals(warn);
  }

  add(statement: Statement): void {
    const { words, block = [] } = statement;
    const [keyword] = words;
    if (UNUSED.test(keyword)) return;
    if (!USED.test(keyword))
      return this.warn(`${quote(keyword)} is no block of STIL, and is left out`, statement);

    if (keyword === "Signals") this.signals.declareSignals(block);
    if (keyword === "SignalGroups") this.signals.declareGroups(block, nameOf(statement));
    if (!this.#blocks.get(keyword)?.push(statement)) this.#blocks.set(keyword, [statement]);
    this.#inForce.clear();
  }

  blocks(keyword: string): readonly Statement[] {
    return this.#blocks.get(keyword) ?? [];
  }

  /** The global blocks of a kind, then the chosen ones. Where nothing is chosen and none is global, all are taken. */
  chosen(keyword: string, names: readonly string[]): readonly Statement[] {
    const all = this.blocks(keyword);
    const found = ["", ...names].flatMap((name) => all.filter((block) => nameOf(block) === name));
    return found.length > 0 ? found : all;
  }

  /** The one without a name, or else the first. */
  get exec(): Statement | undefined {
    return this.chosen("PatternExec", []).at(0);
  }

  /** `choice` is for groups, procedures and macros. The `PatternExec` chooses the times, and so may `choice`. */
  inForce(choice: Choice): InForce {
    const key = JSON.stringify(["SignalGroups", "Procedures", "MacroDefs", "Timing"].map(choice));
    if (!this.#inForce.has(key)) this.#inForce.set(key, new InForce(this, choice));
    return this.#inForce.get(key)!;
  }
}

interface Entry {
  readonly statement: Statement;
  readonly holder: Statement;
  /** Another block defines the same name, and nothing says which is meant. */
  readonly isInDoubt: boolean;
}

/** What the names in a pattern stand for. A table is read when it is first used. */
export class InForce {
  readonly signals: Signals;
  readonly groupDomains: readonly string[];
  readonly #entries: Readonly<Record<"procedure" | "macro" | "waveform table", ReadonlyMap<string, Entry>>>;
  readonly #tables = new Map<Statement, WaveformTable>();
  readonly #variables;

  constructor(
    private readonly definitions: Definitions,
    choice: Choice,
  ) {
    const { exec, signals } = definitions;
    const byExec = (keyword: string): string[] => (exec ? entriesOf(exec, keyword).map(nameOf) : []);
    this.signals = signals;
    this.groupDomains = choice("SignalGroups");
    this.#entries = {
      procedure: this.#entriesOf("Procedures", choice("Procedures")),
      macro: this.#entriesOf("MacroDefs", choice("MacroDefs")),
      "waveform table": this.#entriesOf("Timing", [...byExec("Timing"), ...choice("Timing")]),
    };
    const selectors = definitions.chosen("Selector", byExec("Selector"));
    this.#variables = variablesOf(definitions.blocks("Spec"), byExec("Category"), selectors);
  }

  routines(kind: "procedure" | "macro"): Statement[] {
    return Array.from(this.#entries[kind].values(), ({ statement }) => statement);
  }

  /** What a `Call` or a `Macro` statement runs. */
  routine(call: Statement): Statement {
    return this.#find(call.words[0] === "Macro" ? "macro" : "procedure", call).statement;
  }

  /** What a `W` statement names. */
  table(use: Statement): WaveformTable {
    const { statement, holder } = this.#find("waveform table", use);
    let table = this.#tables.get(statement);
    if (table) return table;

    const { signals } = this;
    const domains = [...this.groupDomains, ...entriesOf(holder, "SignalGroups").map(nameOf)];
    table = readWaveformTable(statement, {
      signalCount: signals.names.length,
      variables: this.#variables,
      signalsOf: (entry) => signals.resolve(entry.words.join(" "), domains, entry).signals,
      parentOf: (entry) => this.#parentOf(entry),
    });
    this.#tables.set(statement, table);
    return table;
  }

  /** The name is that of a table in force, or `timing.table`. */
  #parentOf(entry: Statement): Statement {
    const name = entry.words.slice(1).join(".").replaceAll('"', "").replace(/\.+/g, ".");
    for (const timing of this.definitions.blocks("Timing")) {
      const isNamed = (table: Statement): boolean =>
        [".", ""].some((dot) => nameOf(timing) + dot + nameOf(table) === name);
      const table = nameOf(timing) ? entriesOf(timing, "WaveformTable").find(isNamed) : undefined;
      if (table) return table;
    }
    return this.#find("waveform table", entry).statement;
  }

  #entriesOf(keyword: string, names: readonly string[]): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    const isChosen = (holder: Statement): boolean => ["", ...names].includes(nameOf(holder));
    for (const holder of this.definitions.chosen(keyword, names)) {
      for (const statement of keyword === "Timing"
        ? entriesOf(holder, "WaveformTable")
        : (holder.block ?? [])) {
        const name = keyword === "Timing" ? nameOf(statement) : unquote(statement.words[0]);
        entries.set(name, { statement, holder, isInDoubt: entries.has(name) && !isChosen(holder) });
      }
    }
    return entries;
  }

  #find(kind: "procedure" | "macro" | "waveform table", use: Statement): Entry {
    const name = nameOf(use);
    const entry = this.#entries[kind].get(name);
    if (!entry) refuse(`there is no ${kind} ${quote(name)}`, "Define it before the pattern", use);
    if (!entry.isInDoubt) return entry;
    const [keyword] = entry.holder.words;
    const remedy = `Name one in the ${keyword === "Timing" ? "PatternExec" : "PatternBurst"}`;
    refuse(`several ${keyword} blocks have a ${kind} ${quote(name)}, and none is chosen`, remedy, use);
  }
}
