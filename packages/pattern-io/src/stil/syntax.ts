// STIL (IEEE 1450) as a tree of statements. Every statement is a few words, ended by `;`, by `= data ;` or by a
// block in braces, so the syntax can be read without knowing the keywords.
import { InputError, type Place } from "@atspeed/circuit";

export interface Statement extends Place {
  /** Without its label. Quoted words keep their quotes. */
  readonly words: readonly string[];
  readonly label?: string;
  readonly line: number;
  /** What follows `=`, without comments. */
  readonly data?: string;
  readonly block?: readonly Statement[];
}

/** Hears of what a file says, and a replay cannot heed. */
export type Warn = (message: string, place: Place) => void;

export function refuse(problem: string, remedy: string, { file, line }: Place): never {
  throw new InputError(problem, remedy, { file, line });
}

export function unquote(word: string): string {
  return word.startsWith('"') ? word.replaceAll('"', "") : word;
}

/** The name that follows a statement's keyword. A block without one is the global one of its kind. */
export function nameOf({ words }: Statement): string {
  return unquote(words[1] ?? "");
}

/** The entries of a block that start with a keyword. */
export function entriesOf({ block = [] }: Statement, keyword: string): Statement[] {
  return block.filter(({ words }) => words[0] === keyword);
}

/** Whether a file that starts with this text is STIL. */
export function looksLikeStil(start: string): boolean {
  return /^STIL\s/.test(
    start
      .slice(0, 1 << 18)
      .replace(/\/\/.*|\/\*[^]*?(?:\*\/|$)/g, " ")
      .trimStart(),
  );
}

export function checkIsStil(text: string, file?: string): void {
  if (!looksLikeStil(text))
    refuse("this is not a STIL file", 'One starts with "STIL 1.0;"', { file, line: 1 });
}
