// The syntax of Tcl, in which SDC is written: commands, words, quoting and substitution. Nothing here can reach a
// file, a program or the network. What a command means is up to the caller.
import { LIMITS, quote } from "@atspeed/text";

/** Something in the design. `id` is an index among those of its kind; a pin's is its slot. */
export interface DesignObject {
  readonly kind: "port" | "pin" | "cell" | "net" | "clock";
  readonly id: number;
  readonly name: string;
}

export type Item = string | DesignObject;
export type Value = string | readonly Item[];

/** A command that cannot be followed. */
export class NotUnderstood extends Error {}

type Part = string | { readonly variable: Word } | { readonly script: readonly Command[] };
export type Word = readonly Part[];

export interface Command {
  readonly words: readonly Word[];
  /** Of each word's start. */
  readonly lines: readonly number[];
  readonly text: string;
}

const VARIABLE_NAME = /(?:\w|::)+/y;
/** People write `data[3]` and `data[*]` without braces, and timing tools let them. */
const BUS_INDEX = /\[[\d*?:]+\]/y;

export class TclParser {
  #at = 0;
  #depth = 0;

  constructor(
    private readonly text: string,
    public line = 1,
  ) {}

  /** The commands up to the end of the text, or with `isNested` up to the closing bracket. */
  script(isNested = false): Command[] {
    const commands: Command[] = [];
    for (;;) {
      while (/[\s;]/.test(this.#next) || this.#atContinuation) this.#take();
      if (this.#next === "" && isNested) throw new NotUnderstood('a "[" is never closed');
      if (this.#next === "" || (isNested && this.#next === "]")) return commands;

      if (this.#next === "#") this.#skipComment();
      else commands.push(this.#command(isNested));
    }
  }

  /** The elements of a list, in which nothing is substituted. */
  elements(): string[] {
    const elements: string[] = [];
    for (;;) {
      while (/\s/.test(this.#next) || this.#atContinuation) this.#take();
      if (this.#next === "") return elements;

      if (this.#next === "{") elements.push(this.#braced());
      else if (this.#next === '"') elements.push(this.#plain(/"/, true));
      else elements.push(this.#plain(/\s/, false));
    }
  }

  /** The rest of the text as one word, as between quotes. */
  whole(): Word {
    return this.#parts(/(?!)/);
  }

  get #next(): string {
    return this.text.charAt(this.#at);
  }

  get #atContinuation(): boolean {
    return this.text.startsWith("\\\n", this.#at);
  }

  #take(): string {
    const taken = this.text.charAt(this.#at++);
    if (taken === "\n") this.line++;
    return taken;
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  #skipComment(): void {
    while (this.#next !== "" && this.#next !== "\n") if (this.#take() === "\\") this.#take();
  }

  #command(isNested: boolean): Command {
    const start = this.#at;
    const words: Word[] = [];
    const lines: number[] = [];

    while (!/^[\n;]?$/.test(this.#next) && !(isNested && this.#next === "]")) {
      if (this.#atContinuation) this.#take();
      if (/\s/.test(this.#next)) {
        this.#take();
        continue;
      }
      lines.push(this.line);
      words.push(this.#word(isNested));
    }
    return { words, lines, text: this.text.slice(start, this.#at) };
  }

  #word(isNested: boolean): Word {
    if (this.#next === "{") return [this.#braced()];
    if (this.#next !== '"') return this.#parts(isNested ? /[\s;\]]/ : /[\s;]/, true);

    const { line } = this;
    this.#take();
    const parts = this.#parts(/"/);
    if (this.#take() === "") throw this.#neverClosed('"', line);
    return parts;
  }

  #braced(): string {
    const { line } = this;
    const start = this.#at + 1;
    let depth = 0;
    do {
      const taken = this.#take();
      if (taken === "") throw this.#neverClosed("{", line);
      if (taken === "\\") this.#take();
      depth += Number(taken === "{") - Number(taken === "}");
    } while (depth > 0);
    return this.text.slice(start, this.#at - 1);
  }

  #plain(end: RegExp, isQuoted: boolean): string {
    const start = (this.#at += Number(isQuoted));
    while (this.#next !== "" && !end.test(this.#next) && !this.#atContinuation) this.#take();

    const text = this.text.slice(start, this.#at);
    if (isQuoted) this.#take();
    return text;
  }

  #parts(end: RegExp, endsAtContinuation = false): Word {
    if (++this.#depth > LIMITS.nesting) throw new NotUnderstood("brackets are nested too deeply");
    const parts: Part[] = [];
    let literal = "";

    while (this.#next !== "" && !end.test(this.#next) && !(endsAtContinuation && this.#atContinuation)) {
      const part = this.#part();
      if (typeof part === "string") literal += part;
      else {
        parts.push(literal, part);
        literal = "";
      }
    }

    this.#depth--;
    return [...parts, literal].filter((part) => part !== "");
  }

  #part(): Part {
    const index = this.#next === "[" ? this.#match(BUS_INDEX) : undefined;
    if (index) return index;

    const { line } = this;
    const taken = this.#take();
    if (taken === "\\") return this.#take();
    if (taken === "$") return this.#variable();
    if (taken !== "[") return taken;

    try {
      const script = this.script(true);
      this.#take();
      return { script };
    } catch (error) {
      if (this.#next === "") this.line = Math.min(this.line, line);
      throw error;
    }
  }

  #variable(): Part {
    if (this.#next === "{") return { variable: [this.#braced()] };
    const name = this.#match(VARIABLE_NAME);
    if (name === undefined) return "$";
    if (this.#next !== "(") return { variable: [name] };

    const { line } = this;
    const index = this.#parts(/\)/);
    if (this.#take() === "") throw this.#neverClosed("(", line);
    return { variable: [name, ...index, ")"] };
  }

  #neverClosed(opening: string, line: number): NotUnderstood {
    this.line = line;
    return new NotUnderstood(`a ${quote(opening)} is never closed`);
  }
}

export function itemsOf(value: Value): readonly Item[] {
  return typeof value === "string" ? new TclParser(value).elements() : value;
}

export function textOf(value: Value | Item): string {
  if (typeof value === "string") return value;
  return "kind" in value ? value.name : value.map(textOf).join(" ");
}

export function numberOf(value: Value | undefined): number {
  if (value === undefined) throw new NotUnderstood("a number is missing");
  const text = textOf(value).trim();
  if (text === "" || !Number.isFinite(Number(text)))
    throw new NotUnderstood(`${quote(text)} is not a number`);
  return Number(text);
}
