// Runs the statements of a pattern as a tester would, and reports each cycle.
import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import { type Argument, Arguments } from "./arguments.js";
import { type Assignment, readAssignment } from "./assignment.js";
import { type Definitions, nameOf } from "./definitions.js";
import { type Statement, unquote } from "./syntax.js";
import { IDLE, joined, type Waveform, type WaveformTable } from "./waveforms.js";

export interface Cycle {
  /** The line of the pattern's statement that led to it. */
  readonly line: number;
  readonly table?: WaveformTable;
  readonly inShiftBlock: boolean;
  /** The signals that its vector names. */
  readonly assigned: readonly number[];
  /** It is the next turn of a `Shift` block of one vector, so only the assigned signals have new characters. */
  readonly repeats: boolean;
  /** These two hold only until the next cycle. */
  readonly fixed: ReadonlySet<number>;
  readonly waveform: (signal: number) => Waveform;
}

interface Scope {
  readonly passed: Arguments;
  readonly depth: number;
  /** In a `Shift` block, how many turns remain, this one included. */
  readonly turnsLeft?: number;
  /** Per signal, the `#`s in the statements after that block. */
  readonly reserved?: ReadonlyMap<number, Placeholders>;
}

interface Placeholders {
  readonly target: string;
  readonly count: number;
}

const IGNORED = new Set(["ScanChain", "ActiveScanChains", "IddqTestPoint", "BreakPoint", "X", "TimeUnit"]);
const VECTOR = new Set(["V", "Vector"]);
const DEEPEST_CALL = 64;
/** Loops and calls let a short file ask for any amount of work. Shifts do not count: their data bounds them. */
const MOST_STEPS_PER_STATEMENT = 1 << 17;

export class Sequencer {
  /** Per signal, its waveform character, or two that are joined. It stays in force until another is given. */
  #characters: string[] = [];
  #fixed = new Set<number>();
  #table?: WaveformTable;
  /** The vector of the last cycle, if it was in a `Shift` block and nothing has been changed since. */
  #lastShift?: Statement;
  #line = 0;
  #steps = 0;
  #isStopped = false;
  readonly #assignments = new WeakMap<Statement, Assignment>();

  constructor(
    private readonly definitions: Definitions,
    private readonly onCycle: (cycle: Cycle) => void,
    /** A `Shift` block runs at least this often, even with no data. */
    private readonly leastShifts = 0,
  ) {}

  /** Runs one statement of a `Pattern` block. */
  run(statement: Statement): void {
    [this.#line, this.#steps] = [statement.line, 0];
    this.#runBlock([statement], { passed: new Arguments(), depth: 0 });
  }

  #runBlock(block: readonly Statement[], scope: Scope): void {
    if (scope.turnsLeft === undefined && ++this.#steps > MOST_STEPS_PER_STATEMENT) this.#tooLong();
    for (let index = 0; index < block.length && !this.#isStopped; index++) {
      const statement = block[index];
      const { words, line, block: body = [] } = statement;
      const [keyword] = words;

      if (VECTOR.has(keyword)) this.#cycle(statement, scope);
      else if (keyword === "C" || keyword === "Condition") this.#assign(body, scope);
      else if (keyword === "F" || keyword === "Fixed")
        for (const signal of this.#assign(body, scope)) this.#fixed.add(signal);
      else if (keyword === "W" || keyword === "WaveformTable")
        this.#useTable(this.#find(this.definitions.tables, "waveform table", statement));
      else if (scope.turnsLeft !== undefined)
        this.#fail(`${quote(keyword)} in a Shift block is not supported`, "Use only vectors there", line);
      else if (keyword === "Call" || keyword === "Macro") this.#call(statement, scope);
      else if (keyword === "Shift") this.#shift(body, block.slice(index + 1), scope);
      else if (keyword === "Stop") this.#isStopped = true;
      else if (keyword === "Loop" && /^\d+$/.test(words[1]))
        for (let turn = Number(words[1]); turn > 0; turn--) this.#runBlock(body, scope);
      else if (!IGNORED.has(keyword))
        this.#fail(
          `the statement ${quote(keyword)} is not supported in a pattern`,
          "Write plain scan patterns",
          line,
        );
    }
  }

  #useTable(table: WaveformTable | undefined): void {
    if (table !== this.#table) this.#lastShift = undefined;
    this.#table = table;
  }

  #call(statement: Statement, { depth }: Scope): void {
    if (depth >= DEEPEST_CALL) this.#tooLong();
    const isMacro = statement.words[0] === "Macro";
    const { block = [] } = isMacro
      ? this.#find(this.definitions.macros, "macro", statement)
      : this.#find(this.definitions.procedures, "procedure", statement);
    const passed = new Arguments();
    for (const argument of statement.block ?? []) {
      const assignment = this.#parse(argument);
      if (assignment.characters.length % assignment.signals.length !== 0) this.#wrongLength(argument);
      passed.add(assignment);
    }

    // A procedure leaves its caller's state as it was; a macro does not.
    const [characters, fixed, table] = [this.#characters.slice(), new Set(this.#fixed), this.#table];
    this.#runBlock(block, { passed, depth: depth + 1 });
    if (!isMacro) [this.#characters, this.#fixed, this.#table] = [characters, fixed, table];

    const left = passed.leftOver();
    if (!left || this.#isStopped) return;
    const problem = `${quote(this.definitions.signals.names[left.signal])} is passed ${left.text.length} values, and ${left.used} are used`;
    this.#fail(problem, "Match the data to the # signs of what is called", statement.line);
  }

  /** Repeats the body until the longest argument is used up, but for what later vectors take. */
  #shift(body: readonly Statement[], after: readonly Statement[], { passed, depth }: Scope): void {
    const reserved = this.#countPlaceholders(after);
    let turns = this.leastShifts;
    for (const [signal, { target, count }] of this.#countPlaceholders(body)) {
      const { text = "", used = 0 } = passed.of(signal, target) ?? {};
      turns = Math.max(turns, Math.ceil((text.length - used - (reserved.get(signal)?.count ?? 0)) / count));
    }
    for (; turns > 0; turns--) this.#runBlock(body, { passed, depth, turnsLeft: turns, reserved });
    this.#lastShift = undefined;
  }

  #countPlaceholders(block: readonly Statement[]): Map<number, Placeholders> {
    const counts = new Map<number, Placeholders>();
    for (const assignment of block.flatMap(({ words, block = [] }) => (VECTOR.has(words[0]) ? block : []))) {
      const { target, signals, characters } = this.#parse(assignment);
      signals.forEach((signal, at) => {
        if (characters[characters.length > 1 ? at : 0] === "#")
          counts.set(signal, { target, count: (counts.get(signal)?.count ?? 0) + 1 });
      });
    }
    return counts;
  }

  /** Returns the signals that the block names. */
  #assign(block: readonly Statement[], scope: Scope): number[] {
    const assigned: number[] = [];
    this.#lastShift = undefined;
    for (const statement of block) {
      const { target, signals, characters, joins } = this.#parse(statement);
      const isOneForAll = characters === "#" || characters === "%";
      if (characters.length !== signals.length && !isOneForAll) this.#wrongLength(statement);
      const earlier = joins ? new Set(assigned) : undefined;

      for (let at = 0; at < signals.length; at++) {
        const signal = signals[at];
        let character: string | undefined = characters[isOneForAll ? 0 : at];
        if (character === "#" || character === "%") {
          const argument = scope.passed.of(signal, target);
          character = argument && this.#substitute(signal, character, argument, scope);
        }
        assigned.push(signal);
        if (character === undefined || (this.#fixed.size > 0 && this.#fixed.has(signal))) continue;
        if (earlier?.has(signal)) character = (this.#characters[signal]?.[0] ?? "") + character;
        this.#characters[signal] = character;
      }
    }
    return assigned;
  }

  /** The data of a short chain is padded: in front for an input, which keeps its character, and behind for an output. */
  #substitute(
    signal: number,
    sign: string,
    argument: Argument,
    { turnsLeft = 0, reserved }: Scope,
  ): string | undefined {
    const { text, used } = argument;
    const left = text.length - used - (reserved?.size ? (reserved.get(signal)?.count ?? 0) : 0);
    if (sign === "#" && left >= turnsLeft && left > 0) {
      argument.isPeeked = false;
      return text[argument.used++];
    }

    const isInput = !this.definitions.signals.isOutput[signal] && !"HLXT".includes(text.charAt(0));
    if (isInput && left < turnsLeft) return undefined;
    if (left <= 0) return isInput ? undefined : "";

    argument.isPeeked = sign === "%";
    if (sign === "#") argument.used++;
    return text[used];
  }

  #cycle(vector: Statement, scope: Scope): void {
    const repeats = this.#lastShift === vector;
    const inShiftBlock = scope.turnsLeft !== undefined;
    const assigned = this.#assign(vector.block ?? [], scope);
    this.onCycle({
      line: this.#line,
      table: this.#table,
      inShiftBlock,
      assigned,
      repeats,
      fixed: this.#fixed,
      waveform: this.#waveform,
    });
    if (inShiftBlock) this.#lastShift = vector;
  }

  readonly #waveform = (signal: number): Waveform => {
    const characters = this.#characters[signal];
    if (!characters) return IDLE;
    const first = this.#waveformOf(signal, characters[0]);
    return characters.length === 1 ? first : joined(first, this.#waveformOf(signal, characters[1]));
  };

  #waveformOf(signal: number, character: string): Waveform {
    const waveform = this.#table?.waveforms[signal]?.get(character);
    if (waveform) return waveform;
    const problem = `${quote(this.definitions.signals.names[signal])} has no waveform ${quote(character)}`;
    this.#fail(problem, "Define it in the waveform table that is in force", this.#line);
  }

  #parse(statement: Statement): Assignment {
    let assignment = this.#assignments.get(statement);
    if (!assignment) {
      assignment = readAssignment(statement, this.definitions.signals, this.definitions.file);
      this.#assignments.set(statement, assignment);
    }
    return assignment;
  }

  #find<T>(defined: ReadonlyMap<string, T>, what: string, statement: Statement): T {
    const name = nameOf(statement);
    return (
      defined.get(name) ??
      this.#fail(`there is no ${what} ${quote(name)}`, "Define it before the pattern", statement.line)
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
    throw new InputError(problem, remedy, { file: this.definitions.file, line });
  }
}
