import type { Place } from "@atspeed/circuit";
import { quote } from "@atspeed/text";
import { type Attributes, readAttributes } from "./attributes.js";
import { STIL_LIMITS } from "./limits.js";
import { refuse, type Statement, unquote, type Warn } from "./syntax.js";

const TERM = /"[^"]*"(?:\[[^\]]*\])?|\/\/.*|\/\*[^]*?(?:\*\/|$)|[-+()]|[^\s"'+()[/-]+(?:\[[^\]]*\])?|[^\s']/g;
const TYPES = ["In", "Out", "InOut", "Supply", "Pseudo"];

/** What a name or an expression stands for. A signal is an index into `Signals.names`. */
export interface Target {
  readonly signals: readonly number[];
  readonly attributes?: Attributes;
}

interface Sum {
  signals: number[];
  /** What the next term does. */
  subtracts: boolean;
}

/** The signals of a STIL file and its named groups of them. */
export class Signals {
  readonly names: string[] = [];
  /** Per signal, the statement that declares it. */
  readonly declarations: Statement[] = [];
  /** Per signal, whether it is declared `Out`. */
  readonly isOutput: boolean[] = [];
  readonly attributes: (Attributes | undefined)[] = [];
  /** The signals that are declared `Supply` or `Pseudo`, and so need be no port. */
  readonly optional = new Set<number>();
  readonly #indices = new Map<string, number>();
  /** By name and then by domain, of which "" is the global one. */
  readonly #groups = new Map<string, Map<string, Target>>();
  #groupMembers = 0;

  constructor(private readonly warn: Warn) {}

  declareSignals(block: readonly Statement[]): void {
    for (const statement of block) {
      const [word, type] = statement.words;
      if (!TYPES.includes(type))
        refuse(`${quote(unquote(word))} has no type of signal`, `Give one of ${TYPES.join(", ")}`, statement);
      const attributes = readAttributes(statement, this.warn);

      for (const name of this.#expand(word, statement)) {
        if (this.#indices.has(name)) refuse(`${quote(name)} is declared twice`, "Remove one", statement);
        if (this.names.length >= STIL_LIMITS.signals)
          refuse(`there are over ${STIL_LIMITS.signals} signals`, "Check the ranges of buses", statement);
        if (type === "Supply" || type === "Pseudo") this.optional.add(this.names.length);
        this.#indices.set(name, this.names.push(name) - 1);
        this.declarations.push(statement);
        this.isOutput.push(type === "Out");
        this.attributes.push(attributes);
      }
    }
  }

  declareGroups(block: readonly Statement[], domain: string): void {
    for (const statement of block) {
      const { signals } = this.resolve(statement.data?.trim() ?? "", [domain], statement);
      if ((this.#groupMembers += signals.length) > STIL_LIMITS.groupMembers)
        refuse(`the groups have over ${STIL_LIMITS.groupMembers} members`, "Remove unused groups", statement);

      // What a group says of a pin itself holds for each member. How data is spelt holds only under its name.
      const attributes = readAttributes(statement, this.warn);
      const { defaultState, map } = attributes ?? {};
      for (const signal of defaultState === undefined && !map ? [] : signals) {
        const own = this.attributes[signal];
        this.attributes[signal] = {
          ...own,
          defaultState: defaultState ?? own?.defaultState,
          map: own?.map ?? map,
        };
      }

      const name = unquote(statement.words[0]);
      const byDomain = this.#groups.get(name) ?? new Map<string, Target>();
      this.#groups.set(name, byDomain.set(domain, { signals, attributes }));
    }
  }

  /** A name, or an expression such as `'"bus"[3..0] + "clocks" - "reset"'`. Later `domains` of groups prevail. */
  resolve(expression: string, domains: readonly string[], place: Place): Target {
    const named = this.#named(unquote(expression), domains, place);
    if (named) return named;

    // The sums that wait for a closing parenthesis.
    const outer: Sum[] = [];
    let sum: Sum = { signals: [], subtracts: false };
    for (const [term] of expression.matchAll(TERM)) {
      if (term.startsWith("//") || term.startsWith("/*")) continue;
      if (term === "+" || term === "-") sum.subtracts = term === "-";
      else if (term === "(") {
        if (outer.push(sum) > STIL_LIMITS.nesting)
          refuse("parentheses are nested too deep", "Check them", place);
        sum = { signals: [], subtracts: false };
      } else if (term === ")") {
        const { signals } = sum;
        sum = outer.pop() ?? refuse('a ")" closes nothing', "Check the parentheses", place);
        this.#addTo(sum, signals, place);
      } else this.#addTo(sum, this.#membersOf(term, domains, place), place);
    }
    if (outer.length > 0) refuse('a "(" is never closed', "Check the parentheses", place);
    return { signals: sum.signals };
  }

  /** A group of a domain that is not in force is still found, where that leaves no doubt. */
  #named(name: string, domains: readonly string[], place: Place): Target | undefined {
    const byDomain = this.#groups.get(name);
    const group = byDomain?.get(domains.findLast((domain) => byDomain.has(domain)) ?? "");
    if (group) return group;

    const signal = this.#indices.get(name);
    if (signal !== undefined) return { signals: [signal], attributes: this.attributes[signal] };

    const [first, ...others] = byDomain?.values() ?? [];
    if (others.every(({ signals }) => signals.join() === first.signals.join())) return first;
    refuse(`${quote(name)} differs between SignalGroups, and none is chosen`, "Name one in the burst", place);
  }

  #membersOf(term: string, domains: readonly string[], place: Place): number[] {
    const remedy = "Declare it first, or correct its spelling";
    return this.#expand(term, place).flatMap(
      (name) =>
        this.#named(name, domains, place)?.signals ??
        refuse(`${quote(name)} is neither a signal nor a group`, remedy, place),
    );
  }

  #addTo(sum: Sum, members: readonly number[], place: Place): void {
    if (sum.subtracts) {
      const removed = new Set(members);
      sum.signals = sum.signals.filter((signal) => !removed.has(signal));
    } else for (const signal of members) sum.signals.push(signal);
    if (sum.signals.length > this.names.length)
      refuse("a group names a signal twice", "Name each once", place);
  }

  #expand(word: string, place: Place): string[] {
    const range = word.endsWith("]") && /\[ *(\d+) *(?:\.\. *(\d+) *)?\]$/.exec(word);
    if (!range) return [unquote(word)];

    const [base, from, to] = [
      unquote(word.slice(0, range.index)),
      Number(range[1]),
      Number(range[2] ?? range[1]),
    ];
    const length = Math.abs(to - from) + 1;
    if (!(length <= STIL_LIMITS.signals))
      refuse(`a bus has over ${STIL_LIMITS.signals} bits`, "Check its range", place);
    return Array.from({ length }, (_, step) => `${base}[${from + Math.sign(to - from) * step}]`);
  }
}
