import { type Statement, unquote } from "./syntax.js";

const nameOf = ({ words }: Statement): string => unquote(words[0]);

/** Puts patterns in the order of the file's burst. One that is next in turn passes through and is never held. */
export class PatternOrder {
  /** The entries of the burst that have not been run, last first. Absent if the file's own order counts. */
  readonly #waiting?: Statement[];
  readonly #held = new Map<string, Statement[]>();
  /** Where the statements of the pattern that is being read go, unless they pass through. */
  #holding?: Statement[];

  constructor(burst?: readonly Statement[]) {
    this.#waiting = burst?.slice().reverse();
  }

  /** The entry of the burst whose turn it is. */
  get next(): Statement | undefined {
    return this.#waiting?.at(-1);
  }

  /** Between patterns: the held statements whose turn has come. */
  *due(): Generator<Statement, void> {
    for (let next = this.next; next && this.#held.has(nameOf(next)); next = this.next) {
      this.#waiting?.pop();
      yield* this.#held.get(nameOf(next))!;
    }
  }

  start(name: string): void {
    this.#holding = undefined;
    if (!this.#waiting) return;

    const lastTurn = this.#waiting.findIndex((entry) => nameOf(entry) === name);
    if (lastTurn >= 0 && lastTurn === this.#waiting.length - 1) this.#waiting.pop();
    else this.#held.set(name, (this.#holding = []));
  }

  /** Whether this statement of the pattern is to be run at once. */
  passes(statement: Statement): boolean {
    this.#holding?.push(statement);
    return !this.#holding;
  }
}
