// The table of a user-defined primitive, after IEEE 1364-2005, chapter 8.
import type { TruthTables } from "@atspeed/design/logic";
import { quote } from "@atspeed/text";
import type { Lexer } from "../text/lexer.js";
import { COMMENT } from "../text/macros.js";

export interface Row {
  /** Per input, a level (`0 1 x b ?`) or an edge, as two levels. */
  readonly inputs: readonly string[];
  /** The level of the stored bit. It is `?` in a table that has none. */
  readonly state: string;
  /** `0`, `1`, `x`, or `-` for no change. */
  readonly next: string;
}

/** Where the output becomes 0 and where 1, as truth tables. Elsewhere it is unknown. */
export interface Outcome {
  readonly zero: bigint;
  readonly one: bigint;
}

/** Only changes between 0 and 1 are ever asked about, and for those `p` is `r` and `n` is `f`. */
const EDGES = new Map(Object.entries({ r: "01", p: "01", f: "10", n: "10", "*": "??" }));
const END = new RegExp(`${COMMENT}|\\bendtable\\b|$`, "g");

export function isEdge(symbol: string): boolean {
  return symbol.length === 2;
}

export function admits(symbol: string, level: number): boolean {
  return symbol === "?" || symbol === "b" || symbol === String(level);
}

/** Where a column has a level that a symbol admits. */
export function where(tables: TruthTables, column: number, symbol: string): bigint {
  const high = tables.input(column);
  return (admits(symbol, 1) ? high : 0n) | (admits(symbol, 0) ? tables.not(high) : 0n);
}

/** Reads from `table` up to and with `endtable`. Its symbols need no blanks between them, so they are no tokens. */
export function readTable(lexer: Lexer, inputCount: number, isSequential: boolean): Row[] {
  if (!lexer.is("table")) throw lexer.unexpected('"table"');
  const { text } = lexer.source;
  const first = lexer.start + "table".length;

  END.lastIndex = first;
  let end = END.exec(text)!;
  while (end[0].startsWith("/")) end = END.exec(text)!;
  const body = text
    .slice(first, end.index)
    .replace(new RegExp(COMMENT, "g"), (comment) => comment.replace(/./g, " "));

  const rows: Row[] = [];
  let [start, line] = [first, lexer.line];
  for (const written of body.split(";")) {
    const blanks = /^\s*/.exec(written)![0];
    const row = rowOf(written, inputCount, isSequential);
    if (row) rows.push(row);
    else if (written.trim()) {
      const remedy = `Write ${inputCount} inputs${isSequential ? ' with at most one edge, ":", the state' : ""}, ":" and the output`;
      const mark = { start: start + blanks.length, line: line + linesIn(blanks) };
      throw lexer.error(`${quote(written.trim())} is not a row of this table`, remedy, mark);
    }
    start += written.length + 1;
    line += linesIn(written);
  }

  lexer.resumeAt({ start: end.index, line });
  lexer.expect("endtable");
  return rows;
}

function linesIn(text: string): number {
  return text.split("\n").length - 1;
}

function rowOf(written: string, inputCount: number, isSequential: boolean): Row | undefined {
  const form = isSequential ? /^([^:]*):([01xb?]):([01x-])$/ : /^([01xb?]*):()([01x])$/;
  const [, given, state, next] = form.exec(written.replace(/\s/g, "").toLowerCase()) ?? [];
  const symbols = given?.match(/\([01xb?]{2}\)|[01xb?rfpn*]/g) ?? [];
  if (symbols.length !== inputCount || symbols.join("") !== given) return undefined;

  const inputs = symbols.map((symbol) => EDGES.get(symbol) ?? symbol.replace(/[()]/g, ""));
  return inputs.filter(isEdge).length > 1 ? undefined : { inputs, state: state || "?", next };
}
