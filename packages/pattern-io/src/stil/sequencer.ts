// Runs the statements of a pattern as a tester would, and reports each cycle.
import { quote } from "@atspeed/text";
import { Arguments } from "./arguments.js";
import { type Assignment, readAssignment } from "./assignment.js";
import type { InForce } from "./definitions.js";
import { STIL_LIMITS } from "./limits.js";
import { refuse, type Statement } from "./syntax.js";
import { codeAt, JOIN_SHIFT, type Passing, PEEK, TAKE, TesterState } from "./tester-state.js";

/** One cycle under the tester's state, or the turns of a `Shift` block that follow its first. */
export interface Cycles {
  /** It holds only until the next cycles. */
  readonly state: TesterState;
  readonly inShiftBlock: boolean;
  /** The assignments of its vector. */
  readonly vector: readonly Assignment[];
  /** For such turns: per signal with a `#`, the code of its character in each. All others keep theirs. */
  readonly shifted?: ReadonlyMap<number, Uint8Array>;
  readonly count: number;
}

interface Scope extends Passing {
  readonly depth: number;
}

const IGNORED = new Set(["ScanChain", "ActiveScanChains", "IddqTestPoint", "IDDQTestPoint", "X", "TimeUnit"]);
/** The turns of a `Shift` block are reported in pieces of about so many characters. */
const PIECE = 1 << 20;

const isVector = ({ words }: Statement): boolean => words[0] === "V" || words[0] === "Vector";
const isTableChoice = ({ words }: Statement): boolean => words[0] === "W" || words[0] === "WaveformTable";

export class Sequencer {
  readonly #state: TesterState;
  /** The vectors and conditions of procedures and macros, as read under what is in force. */
  #vectors = new WeakMap<Statement, readonly Assignment[]>();
  #steps = 0;
  #pinValues = 0;
  #isStopped = false;

  constructor(
    private inForce: InForce,
    private readonly onCycles: (cycles: Cycles) => void,
    /** A `Shift` block runs at least this often, even with no data. */
    private readonly leastShifts = 0,
  ) {
    this.#state = new TesterState(inForce.signals);
  }

  startPattern(inForce: InForce): void {
    if (inForce !== this.inForce) this.#vectors = new WeakMap();
    this.inForce = inForce;
    this.#state.fixed = new Set();
  }

  /** Runs one statement of a `Pattern` block. */
  run(statement: Statement): void {
    this.#state.place = statement;
    this.#steps = this.#pinValues = 0;
    this.#runBlock([statement], { passed: new Arguments(), depth: 0 });
  }

  #runBlock(block: readonly Statement[], scope: Scope): void {
    const state = this.#state;
    // Shifts do not count as steps: their data bounds them.
    if (scope.turnsLeft === undefined && ++this.#steps > STIL_LIMITS.steps) this.#tooLong();

    for (let index = 0; index < block.length && !this.#isStopped; index++) {
      const statement = block[index];
      const { words, block: body = [] } = statement;
      const [keyword] = words;

      if (isVector(statement)) this.#cycle(statement, scope);
      else if (isTableChoice(statement)) state.table = this.inForce.table(statement);
      else if (keyword === "C" || keyword === "Condition") this.#assign(statement, scope);
      else if (keyword === "F" || keyword === "Fixed") this.#fix(statement, scope);
      else if (keyword === "BreakPoint") this.#runBlock(body, scope);
      else if (IGNORED.has(keyword)) continue;
      else if (scope.turnsLeft !== undefined)
        refuse(`${quote(keyword)} in a Shift block is not supported`, "Use only vectors there", statement);
      else if (keyword === "Call" || keyword === "Macro") this.#call(statement, scope);
      else if (keyword === "Shift") this.#shift(body, block.slice(index + 1), scope);
      else if (keyword === "Stop") this.#isStopped = true;
      else if (keyword === "Loop" && /^'?\s*\d+\s*'?$/.test(words[1]))
        for (let turn = parseInt(words[1].replace("'", "")); turn > 0; turn--) this.#runBlock(body, scope);
      else {
        const what = quote(words.slice(0, keyword === "Loop" ? 2 : 1).join(" "));
        refuse(`the statement ${what} is not supported in a pattern`, "Write plain scan patterns", statement);
      }
    }
  }

  #assign(statement: Statement, scope: Scope): readonly Assignment[] {
    const vector = this.#vectorOf(statement, scope);
    this.#spend(this.#state.codes.length);
    this.#state.assign(vector, scope);
    return vector;
  }

  #fix(statement: Statement, scope: Scope): void {
    const signals = this.#assign(statement, scope).flatMap((assignment) => assignment.signals);
    this.#state.fixed = new Set([...this.#state.fixed, ...signals]);
  }

  #cycle(statement: Statement, scope: Scope): void {
    const vector = this.#assign(statement, scope);
    this.onCycles({ state: this.#state, inShiftBlock: scope.turnsLeft !== undefined, vector, count: 1 });
  }

  #call(statement: Statement, scope: Scope): void {
    if (scope.depth >= STIL_LIMITS.nesting) this.#tooLong();
    const { block = [] } = this.inForce.routine(statement);
    const passed = this.#argumentsOf(statement, scope.passed);

    // A procedure leaves its caller's state as it was; a macro does not.
    const restore = statement.words[0] === "Macro" ? undefined : this.#state.save();
    this.#runBlock(block, { passed, depth: scope.depth + 1 });
    restore?.();

    const left = passed.leftOver(scope.passed);
    if (!left || this.#isStopped) return;
    const { length, used } = left.argument;
    const problem = `${quote(this.inForce.signals.names[left.signal])} is passed ${length} values, and ${used} are used`;
    refuse(problem, "Match the data to the # signs of what is called", statement);
  }

  /** A sign in a call hands on what the caller itself was passed. */
  #argumentsOf(call: Statement, callers: Arguments): Arguments {
    const passed = new Arguments();
    let length = 0;
    for (const statement of call.block ?? []) {
      const assignment = this.#read(statement, true);
      const { name, signals, characters } = assignment;
      if ((length += characters.length) > STIL_LIMITS.characters)
        refuse(`a call passes over ${STIL_LIMITS.characters} values`, "Check its repeat counts", call);
      if (assignment.maps)
        refuse("\\m in passed data is not supported", "Put it before the # sign", statement);

      if (/^[#%]+$/.test(characters)) {
        for (const signal of signals) {
          const argument = callers.of(signal, name);
          if (argument) passed.hand(signal, argument);
        }
      } else if (characters.length % signals.length === 0)
        passed.add(assignment, this.inForce.signals.isOutput);
      else this.#wrongLength(assignment, statement);
    }
    this.#spend(length);
    return passed;
  }

  /** Repeats the body until the longest argument is used up, but for what later vectors take. */
  #shift(body: readonly Statement[], after: readonly Statement[], scope: Scope): void {
    const { passed, depth } = scope;
    const reserved = this.#signsIn(after, scope).counts;
    const { counts, names } = this.#signsIn(body, scope);

    if (counts.size + this.leastShifts === 0 && body.length > 0)
      refuse(
        "a Shift block has no # sign, so nothing says how often it runs",
        "Add one, or use a Loop",
        body[0],
      );

    let turns = this.leastShifts;
    counts.forEach((count, signal) => {
      const { length = 0, used = 0 } = passed.of(signal, names.get(signal)!) ?? {};
      turns = Math.max(turns, Math.ceil((length - used - (reserved.get(signal) ?? 0)) / count));
    });

    const vector = turns > 1 ? this.#plainVectorOf(body, scope) : undefined;
    for (const last = vector ? turns - 1 : 0; turns > last; turns--)
      this.#runBlock(body, { passed, depth, turnsLeft: turns, reserved });
    if (!vector) return;

    const { codes, fixed } = this.#state;
    this.#spend(turns * names.size);
    const columns = Array.from(names).flatMap(([signal, name]) => {
      const column = passed.of(signal, name)?.nextAll(turns, reserved.get(signal) ?? 0, codes[signal]);
      return [
        [signal, column && !fixed.has(signal) ? column : new Uint8Array(turns).fill(codes[signal])] as const,
      ];
    });
    this.#repeat(vector, columns, turns);
  }

  #repeat(
    vector: readonly Assignment[],
    columns: readonly (readonly [number, Uint8Array])[],
    turns: number,
  ): void {
    const state = this.#state;
    const most = Math.ceil(PIECE / columns.length);
    for (let first = 0; first < turns; first += most) {
      const count = Math.min(most, turns - first);
      const shifted = new Map(
        columns.map(([signal, codes]) => [signal, codes.subarray(first, first + count)]),
      );
      this.onCycles({ state, inShiftBlock: true, vector, shifted, count });
    }
    for (const [signal, codes] of columns) state.codes[signal] = codes[turns - 1];
  }

  /** The vector of a `Shift` block whose turns differ in nothing but one `#` for each of some signals. */
  #plainVectorOf(body: readonly Statement[], scope: Scope): readonly Assignment[] | undefined {
    const last = body[body.length - 1];
    if (!isVector(last) || !body.slice(0, -1).every(isTableChoice)) return undefined;

    const vector = this.#vectorOf(last, scope);
    const signals = vector.flatMap((assignment) => assignment.signals);
    const isPlain = ({ joins, maps, characters }: Assignment): boolean =>
      !joins && !maps && !characters.includes("%");
    const isJoined = signals.some((signal) => this.#state.codes[signal] >> JOIN_SHIFT);
    return vector.every(isPlain) && !isJoined && new Set(signals).size === signals.length
      ? vector
      : undefined;
  }

  /** Per signal, how many `#`s these statements have for it, and under which name. */
  #signsIn(
    block: readonly Statement[],
    scope: Scope,
  ): { counts: Map<number, number>; names: Map<number, string> } {
    const [counts, names] = [new Map<number, number>(), new Map<number, string>()];
    const count = (statements: readonly Statement[], times: number): void => {
      for (const statement of statements) {
        const [keyword, turns] = statement.words;
        if (keyword === "Loop" || keyword === "BreakPoint")
          count(statement.block ?? [], times * (turns ? parseInt(turns.replace("'", "")) || 0 : 1));
        if (!/^(V|Vector|C|Condition)$/.test(keyword) || times === 0) continue;

        for (const assignment of this.#vectorOf(statement, scope)) {
          assignment.signals.forEach((signal, place) => {
            if (codeAt(assignment, place) !== TAKE) return;
            counts.set(signal, (counts.get(signal) ?? 0) + times);
            names.set(signal, assignment.name);
          });
        }
      }
    };
    count(block, 1);
    return { counts, names };
  }

  #vectorOf(statement: Statement, { depth }: Scope): readonly Assignment[] {
    const known = this.#vectors.get(statement);
    if (known) return known;

    const vector = (statement.block ?? []).map((entry) => {
      const assignment = this.#read(entry, false);
      const { characters, signals } = assignment;
      const isOneForAll = characters.length === 1 && [TAKE, PEEK].includes(codeAt(assignment, 0));
      this.#spend(signals.length);
      return characters.length === signals.length || isOneForAll
        ? assignment
        : this.#wrongLength(assignment, entry);
    });
    if (depth > 0) this.#vectors.set(statement, vector);
    return vector;
  }

  #read(statement: Statement, isPassed: boolean): Assignment {
    const { signals, groupDomains } = this.inForce;
    return readAssignment(
      statement,
      signals.resolve(statement.words.join(" "), groupDomains, statement),
      isPassed,
    );
  }

  #spend(pinValues: number): void {
    if ((this.#pinValues += pinValues) > STIL_LIMITS.pinValues) this.#tooLong();
  }

  #wrongLength({ name, signals, characters }: Assignment, statement: Statement): never {
    const problem = `${quote(name)} has ${signals.length} signals, and is given ${characters.length} values`;
    refuse(problem, "Give one value per signal", statement);
  }

  #tooLong(): never {
    refuse(
      "this statement loops or calls itself too often",
      "Check its loop counts and calls",
      this.#state.place,
    );
  }
}
