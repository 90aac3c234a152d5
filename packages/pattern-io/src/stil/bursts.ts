// Which patterns a file runs, in which order, and under which of its named blocks.
import { quote } from "@atspeed/text";
import { warnOfTermination } from "./attributes.js";
import type { Choice, Definitions } from "./definitions.js";
import { STIL_LIMITS } from "./limits.js";
import { entriesOf, nameOf, refuse, type Statement, unquote } from "./syntax.js";

/** One run of a pattern. */
export interface Turn {
  readonly name: string;
  /** In a `PatList`. */
  readonly entry: Statement;
  readonly choice: Choice;
}

const DOMAINS = /^(SignalGroups|Procedures|MacroDefs|ScanStructures)$/;
/** The patterns of a `PatSet` may run in any order, so the written one will do. */
const LISTS = /^(PatList|PatSet)$/;

/** A block that is named and missing must not quietly be stood in for by another. */
function checkNamed(definitions: Definitions, use: Statement): void {
  const [keyword] = use.words;
  if (definitions.blocks(keyword).some((block) => nameOf(block) === nameOf(use))) return;
  refuse(`there is no ${keyword} block ${quote(nameOf(use))}`, "Define it before the patterns", use);
}

function checkSettings(definitions: Definitions, { block = [] }: Statement): void {
  for (const setting of block) {
    const [keyword] = setting.words;
    if (DOMAINS.test(keyword)) checkNamed(definitions, setting);
    else if (keyword === "Termination") warnOfTermination(setting, definitions.warn);
    else if (!LISTS.test(keyword) && keyword !== "Variables")
      refuse(
        `${quote(keyword)} in a burst is not supported`,
        "List whole patterns, to run one after another",
        setting,
      );
  }
}

/** The burst of the `PatternExec`, or without one the file's only burst. */
function startOf(definitions: Definitions): Statement | undefined {
  const { exec } = definitions;
  const bursts = definitions.blocks("PatternBurst");
  if (!exec) return bursts.length === 1 ? bursts[0] : undefined;

  if (definitions.blocks("PatternExec").length > 1 && nameOf(exec))
    definitions.warn(`of several PatternExec blocks, only the first, ${quote(nameOf(exec))}, is run`, exec);
  for (const keyword of ["Timing", "Selector"])
    for (const use of entriesOf(exec, keyword)) checkNamed(definitions, use);
  const [use] = entriesOf(exec, "PatternBurst");
  if (!use) return undefined;
  return (
    bursts.find((burst) => nameOf(burst) === nameOf(use)) ??
    refuse(`there is no burst ${quote(nameOf(use))}`, "Define it first", use)
  );
}

/** In order. Absent if nothing says which patterns run: then all do, as they come. */
export function turnsOf(definitions: Definitions): Turn[] | undefined {
  const start = startOf(definitions);
  if (!start) return undefined;
  const named = new Map(definitions.blocks("PatternBurst").map((burst) => [nameOf(burst), burst]));
  const turns: Turn[] = [];
  let entries = 0;

  /** `outer` has the settings of the bursts and entries around this one, outermost first. */
  const visit = (burst: Statement, outer: readonly Statement[], depth: number): void => {
    checkSettings(definitions, burst);
    const settingsOf = ({ block = [] }: Statement): Statement[] =>
      block.filter(({ words }) => DOMAINS.test(words[0]));
    const own = [...outer, ...settingsOf(burst)];

    for (const entry of burst.block?.flatMap(({ words, block = [] }) =>
      LISTS.test(words[0]) ? block : [],
    ) ?? []) {
      if (depth > STIL_LIMITS.nesting || ++entries > STIL_LIMITS.patterns)
        refuse("this burst holds itself, or too many patterns", "Check its PatList", burst);
      checkSettings(definitions, entry);

      const name = unquote(entry.words[0]);
      const settings = entry.block?.length ? [...own, ...settingsOf(entry)] : own;
      const choice: Choice = (keyword) => settings.filter(({ words }) => words[0] === keyword).map(nameOf);
      const inner = named.get(name);
      if (inner && inner !== burst) visit(inner, settings, depth + 1);
      else turns.push({ name, entry, choice });
    }
  };
  visit(start, [], 0);
  return turns;
}

/** Puts patterns in the order of their turns. One that is next, and has no later turn, is never held. */
export class PatternOrder {
  /** Last first. */
  readonly #waiting: Turn[];
  /** By name, how many of them a pattern has. */
  readonly #turnsLeft = new Map<string, number>();
  readonly #held = new Map<string, Statement[]>();

  constructor(turns: readonly Turn[]) {
    this.#waiting = turns.toReversed();
    for (const { name } of turns) this.#turnsLeft.set(name, (this.#turnsLeft.get(name) ?? 0) + 1);
  }

  get next(): Turn | undefined {
    return this.#waiting.at(-1);
  }

  /** Between patterns: the held ones whose turn has come. */
  *due(): Generator<[Turn, readonly Statement[]], void> {
    for (let next = this.next; next && this.#held.has(next.name); next = this.next)
      yield [this.#pop(), this.#held.get(next.name)!];
  }

  /** For a pattern that starts: its turn if it is to run at once, or the list to hold it in, or nothing if it never runs. */
  start(name: string): Turn | Statement[] | undefined {
    const turns = this.#turnsLeft.get(name);
    if (!turns) return undefined;
    if (turns === 1 && this.next?.name === name) return this.#pop();

    const held: Statement[] = [];
    this.#held.set(name, held);
    return held;
  }

  #pop(): Turn {
    const turn = this.#waiting.pop()!;
    this.#turnsLeft.set(turn.name, this.#turnsLeft.get(turn.name)! - 1);
    return turn;
  }
}
