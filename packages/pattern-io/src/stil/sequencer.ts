// Runs the statements of a pattern as a tester would, and reports each cycle.
import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import { type Assignment, readAssignment } from "./assignment.js";
import type { Signals } from "./signals.js";
import { type Statement, unquote } from "./syntax.js";
import type { Waveform, WaveformTable } from "./waveforms.js";

export interface Definitions {
  readonly signals: Signals;
  readonly tables: Map<string, WaveformTable>;
  readonly procedures: Map<string, Statement>;
  readonly macros: Map<string, Statement>;
}

export interface Cycle {
  /** The line of the pattern's statement that led to it. */
  readonly line: number;
  /** Part of a `Shift` block. */
  readonly shifting: boolean;
  /** The signals that its vector gave a character of their own, as opposed to keeping one. */
  readonly assigned: readonly number[];
  waveform(signal: number): Waveform;
}

/** The characters that a call passes for one signal, to stand in for its `#`s. */
interface Argument {
  text: string;
  used: number;
}

interface Scope {
  readonly passed: ReadonlyMap<number, Argument>;
  readonly depth: number;
  /** In a `Shift` block, how many turns remain, this one included. */
  readonly turnsLeft?: number;
  /** Per signal, the `#`s in the statements after that block. */
  readonly reserved?: ReadonlyMap<number, number>;
}

const IDLE: Waveform = { drives: [] };
const IGNORED = new Set(["ScanChain", "IddqTestPoint", "BreakPoint", "Stop", "X", "TimeUnit"]);
const VECTOR = new Set(["V", "Vector"]);
const DEEPEST_CALL = 64;
/** Loops and calls let a short file ask for any amount of work. Shifts do not count: their data bounds them. */
const MOST_STEPS_PER_STATEMENT = 1 << 17;

export class Sequencer {
  /** Per signal, its waveform character; one stays in force until another is given. */
  #characters: string[] = [];
  #fixed = new Set<number>();
  #table?: WaveformTable;
  #line = 0;
  #steps = 0;
  readonly #assignments = new WeakMap<Statement, Assignment>();

  constructor(
    private readonly definitions: Definitions,
    private readonly onCycle: (cycle: Cycle) => void,
    private readonly file?: string,
  ) {}

  /** Runs one statement of a `Pattern` block. */
  run(statement: Statement): void {
    [this.#line, this.#steps] = [statement.line, 0];
    this.#runBlock([statement], { passed: new Map(), depth: 0 });
  }

  #runBlock(block: readonly Statement[], scope: Scope): void {
    if (scope.turnsLeft === undefined && ++this.#steps > MOST_STEPS_PER_STATEMENT) this.#tooLong();
    block.forEach((statement, index) => {
      const { words, line, block: body = [] } = statement;
      const [keyword] = words;
      if (VECTOR.has(keyword)) this.#cycle(this.#assign(body, scope), scope);
      else if (keyword === "C" || keyword === "Condition") this.#assign(body, scope);
      else if (keyword === "F" || keyword === "Fixed")
        for (const signal of this.#assign(body, scope)) this.#fixed.add(signal);
      else if (keyword === "W" || keyword === "WaveformTable")
        this.#table = this.#find(this.definitions.tables, "waveform table", statement);
      else if (scope.turnsLeft !== undefined)
        this.#fail(`${quote(keyword)} in a Shift block is not supported`, "Use only vectors there", line);
      else if (keyword === "Call" || keyword === "Macro") this.#call(statement, scope);
      else if (keyword === "Shift") this.#shift(body, block.slice(index + 1), scope);
      else if (keyword === "Loop" && /^\d+$/.test(words[1])) {
        for (let turn = Number(words[1]); turn > 0; turn--) this.#runBlock(body, scope);
      } else if (!IGNORED.has(keyword)) {
        this.#fail(
          `the statement ${quote(keyword)} is not supported in a pattern`,
          "Write plain scan patterns",
          line,
        );
      }
    });
  }

  #call(statement: Statement, { depth }: Scope): void {
    if (depth >= DEEPEST_CALL) this.#tooLong();
    const isMacro = statement.words[0] === "Macro";
    const { block = [] } = isMacro
      ? this.#find(this.definitions.macros, "macro", statement)
      : this.#find(this.definitions.procedures, "procedure", statement);
    const passed = new Map<number, Argument>();
    for (const argument of statement.block ?? []) {
      const { signals, characters } = this.#parse(argument);
      if (characters.length % signals.length !== 0) this.#wrongLength(argument);
      signals.forEach((signal, first) => {
        let text = signals.length === 1 ? characters : "";
        if (signals.length > 1)
          for (let at = first; at < characters.length; at += signals.length) text += characters[at];
        passed.set(signal, { text, used: 0 });
      });
    }
    // A procedure leaves its caller's state as it was; a macro does not.
    const [characters, fixed, table] = [[...this.#characters], new Set(this.#fixed), this.#table];
    this.#runBlock(block, { passed, depth: depth + 1 });
    if (!isMacro) [this.#characters, this.#fixed, this.#table] = [characters, fixed, table];
    for (const [signal, { text, used }] of passed) {
      if (used === text.length) continue;
      const problem = `${quote(this.definitions.signals.names[signal])} is passed ${text.length} values, and ${used} are used`;
      this.#fail(problem, "Match the data to the # signs of what is called", statement.line);
    }
  }

  /** Repeats the body until the longest argument is used up, but for what later vectors take. */
  #shift(body: readonly Statement[], after: readonly Statement[], scope: Scope): void {
    const reserved = this.#countPlaceholders(after);
    let turns = 0;
    for (const [signal, perTurn] of this.#countPlaceholders(body)) {
      const { text = "", used = 0 } = scope.passed.get(signal) ?? {};
      turns = Math.max(turns, Math.ceil((text.length - used - (reserved.get(signal) ?? 0)) / perTurn));
    }
    for (; turns > 0; turns--)
      this.#runBlock(body, { passed: scope.passed, depth: scope.depth, turnsLeft: turns, reserved });
  }

  #countPlaceholders(block: readonly Statement[]): Map<number, number> {
    const counts = new Map<number, number>();
    for (const assignment of block.flatMap(({ words, block = [] }) => (VECTOR.has(words[0]) ? block : []))) {
      const { signals, characters } = this.#parse(assignment);
      signals.forEach((signal, at) => {
        if (characters[characters.length > 1 ? at : 0] === "#")
          counts.set(signal, (counts.get(signal) ?? 0) + 1);
      });
    }
    return counts;
  }

  #assign(block: readonly Statement[], scope: Scope): number[] {
    const assigned: number[] = [];
    for (const assignment of block) {
      const { signals, characters } = this.#parse(assignment);
      const isOneForAll = characters === "#" || characters === "%";
      if (characters.length !== signals.length && !isOneForAll) this.#wrongLength(assignment);
      signals.forEach((signal, at) => {
        const written = characters[isOneForAll ? 0 : at];
        const character =
          written === "#" || written === "%" ? this.#substitute(signal, written, scope) : written;
        if (character === undefined || this.#fixed.has(signal)) return;
        this.#characters[signal] = character;
        assigned.push(signal);
      });
    }
    return assigned;
  }

  /** The data of a short chain is padded: in front for an input, and behind for an output. */
  #substitute(
    signal: number,
    placeholder: string,
    { passed, turnsLeft = 0, reserved }: Scope,
  ): string | undefined {
    const argument = passed.get(signal);
    if (!argument) return undefined;
    const left = argument.text.length - argument.used - (reserved?.get(signal) ?? 0);
    const isInput = !this.definitions.signals.isOutput[signal] && /^[^HLXT]/.test(argument.text);
    if (isInput && left < turnsLeft) return undefined;
    if (left <= 0) {
      if (!isInput) this.#characters[signal] = "";
      return undefined;
    }
    return argument.text[placeholder === "#" ? argument.used++ : argument.used];
  }

  #cycle(assigned: readonly number[], { turnsLeft }: Scope): void {
    this.onCycle({ line: this.#line, shifting: turnsLeft !== undefined, assigned, waveform: this.#waveform });
  }

  readonly #waveform = (signal: number): Waveform => {
    const character = this.#characters[signal];
    const waveform = character ? this.#table?.[signal]?.get(character) : IDLE;
    if (waveform) return waveform;
    const problem = `${quote(this.definitions.signals.names[signal])} has no waveform ${quote(character)}`;
    this.#fail(problem, "Define it in the waveform table that is in force", this.#line);
  };

  #parse(statement: Statement): Assignment {
    const assignment =
      this.#assignments.get(statement) ?? readAssignment(statement, this.definitions.signals, this.file);
    this.#assignments.set(statement, assignment);
    return assignment;
  }

  #find<T>(defined: ReadonlyMap<string, T>, what: string, { words, line }: Statement): T {
    const name = unquote(words[1] ?? "");
    return (
      defined.get(name) ??
      this.#fail(`there is no ${what} ${quote(name)}`, "Define it before the pattern", line)
    );
  }

  #wrongLength(statement: Statement): never {
    const { signals, characters } = this.#parse(statement);
    const problem = `${quote(unquote(statement.words[0]))} has ${signals.length} signals, and is given ${characters.length} values`;
    this.#fail(problem, "Give one value per signal", statement.line);
  }

  #tooLong(): never {
    this.#fail(
      "this statement loops or calls itself too often",
      "Check its loop counts and calls",
      this.#line,
    );
  }

  #fail(problem: string, remedy: string, line: number): never {
    throw new InputError(problem, remedy, { file: this.file, line });
  }
}
