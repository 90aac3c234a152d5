import { InputError } from "@atspeed/circuit";
import { LIMITS, lineEnd, quote } from "@atspeed/text";
import type { WholeText } from "./includes.js";

export interface Group {
  readonly type: string;
  readonly names: readonly string[];
  /** Where it starts in the text. */
  readonly offset: number;
  /** The value of a simple attribute, or the arguments of a complex one. */
  readonly attributes: Map<string, string[]>;
  readonly groups: Group[];
}

const WORD = /(?:[^\s(){}:;,="\\/[]|\/(?![/*])|\[[^\]\n]{0,40}\]?){1,4000}/y;
const LANDMARK = /["{}]|\/[/*]/g;

/** Liberty's general syntax: groups, simple attributes and complex attributes. */
export class LibertySyntax {
  /** What `NAME = value;` has set. Cells are read in any order, so one with several values has none. */
  readonly variables = new Map<string, string>();
  readonly text: string;
  #at = 0;

  constructor(readonly source: WholeText) {
    this.text = source.text;
  }

  /**
   * Reads the group at an offset. Where `skips` says so, an inner group comes without its content, and can be read
   * later from its own offset: a design uses few of a library's cells, and little of each.
   */
  groupAt(offset: number, skips: (type: string) => boolean): Group {
    const holder: Group = { type: "", names: [], offset, attributes: new Map(), groups: [] };
    this.#at = offset;
    this.#statement(holder, skips, 0);
    if (holder.groups.length === 0)
      throw this.error(
        "expected a group such as library (name) { … }",
        "Check that this is a Liberty file",
        offset,
      );
    return holder.groups[0];
  }

  /** Where the next statement starts, if there is one after the group that was read last. */
  nextOffset(): number | undefined {
    while (this.#peek() === ";") this.#at++;
    return this.#peek() ? this.#at : undefined;
  }

  error(problem: string, remedy: string, offset = this.#at): InputError {
    return new InputError(problem, remedy, this.source.placeOf(offset));
  }

  #statement(parent: Group, skips: (type: string) => boolean, depth: number): void {
    this.#peek();
    const offset = this.#at;
    const type = this.#value("a Liberty statement");
    if (this.#accept(":")) return void parent.attributes.set(type, [this.#simpleValue()]);
    if (this.#accept("=")) {
      const value = this.#simpleValue();
      // Some libraries write attributes so too.
      parent.attributes.set(type, [value]);
      this.variables.set(type, (this.variables.get(type) ?? value) === value ? value : "");
      return;
    }
    if (type === "include_file")
      throw this.error(
        "an included file includes another, which Liberty forbids",
        "Include it from the library itself",
        offset,
      );
    if (!this.#accept("(")) throw this.#unexpected(`":" or "(" after ${quote(type)}`);
    const names = [];
    while (!this.#accept(")"))
      if (!this.#accept(",") && !this.#accept(":")) names.push(this.#value('a value or ")"'));
    if (!this.#accept("{")) return void parent.attributes.set(type, names);

    if (depth >= LIMITS.nesting)
      throw this.error(
        `groups are nested more than ${LIMITS.nesting} deep, which is the limit`,
        "Check the braces",
      );
    const group: Group = { type, names, offset, attributes: new Map(), groups: [] };
    parent.groups.push(group);
    if (depth > 0 && skips(type)) return this.#skipBody(group);
    while (!this.#accept("}")) {
      if (!this.#peek()) throw this.#neverClosed(group);
      if (!this.#accept(";")) this.#statement(group, skips, depth + 1);
    }
  }

  /** A string, or whatever stands before the semicolon; many libraries leave that out at the end of a line. */
  #simpleValue(): string {
    if (this.#peek() === '"') return this.#value("a value");
    const rest = /[^;\n}]*?(?=[;\n}]|\/[/*]|$)/y;
    rest.lastIndex = this.#at;
    const value = rest.exec(this.text)?.[0] ?? "";
    if (!value.trim()) throw this.#unexpected("a value");
    this.#at += value.length;
    return value.trim();
  }

  #value(expected: string): string {
    const { text } = this;
    if (this.#peek() === '"') {
      const start = this.#at + 1;
      this.#skipString();
      return text.slice(start, this.#at - 1).replace(/\\[ \t]*\n/g, "");
    }
    WORD.lastIndex = this.#at;
    const word = WORD.exec(text)?.[0];
    if (!word) throw this.#unexpected(expected);
    this.#at += word.length;
    return word;
  }

  #skipString(): void {
    let end = this.#at;
    do end = this.text.indexOf('"', end + 1);
    while (end > 0 && this.text[end - 1] === "\\");
    if (end < 0) throw this.error("this string never ends", "Check that the file is complete");
    this.#at = end + 1;
  }

  #skipBody(group: Group): void {
    for (let depth = 1; depth > 0;) {
      LANDMARK.lastIndex = this.#at;
      if (!LANDMARK.test(this.text)) throw this.#neverClosed(group);
      const last = this.text[LANDMARK.lastIndex - 1];
      if (last === "{" || last === "}") {
        depth += last === "{" ? 1 : -1;
        this.#at = LANDMARK.lastIndex;
      } else if (last === '"') {
        this.#at = LANDMARK.lastIndex - 1;
        this.#skipString();
      } else {
        this.#at = LANDMARK.lastIndex - 2;
        this.#peek();
      }
    }
  }

  /** Skips blanks, comments and line continuations, and returns the next character, or "" at the end. */
  #peek(): string {
    const { text } = this;
    for (;;) {
      const character = text.charAt(this.#at);
      if (character === "\\" || (character && character <= " ")) this.#at++;
      else if (character !== "/") return character;
      else if (text[this.#at + 1] === "/") this.#at = lineEnd(text, this.#at);
      else if (text[this.#at + 1] !== "*") return character;
      else {
        const end = text.indexOf("*/", this.#at + 2);
        if (end < 0) throw this.error("this comment never ends", "Check that the file is complete");
        this.#at = end + 2;
      }
    }
  }

  #accept(symbol: string): boolean {
    if (this.#peek() !== symbol) return false;
    this.#at++;
    return true;
  }

  #neverClosed({ type, names, offset }: Group): InputError {
    const problem = `the file ends inside ${type} ${quote(names.join())}, which opens on line ${this.source.placeOf(offset).line}`;
    return this.error(problem, "Check that it is complete", this.text.length);
  }

  #unexpected(expected: string): InputError {
    if (!this.#peek())
      return this.error(`the file ends where ${expected} should follow`, "Check that it is complete");
    const found = quote(this.text.slice(this.#at, lineEnd(this.text, this.#at)));
    return this.error(
      `expected ${expected}, but found ${found}`,
      "Check that this is a Liberty file in text form",
    );
  }
}

/** The tables that make up nearly all of a library. Those of `timing` are read when delays are first needed. */
export function isBulk(type: string): boolean {
  return /^timing$|power$|current|^ccsn_|^receiver_cap|^ecsm_/.test(type);
}

export function attribute(group: Group, name: string): string | undefined {
  return group.attributes.get(name)?.[0];
}

export function groupsOf(group: Group, type: string): Group[] {
  return group.groups.filter((inner) => inner.type === type);
}
