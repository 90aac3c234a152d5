// An `assign` with logic or an `always` block becomes gates, which say what a test needs and no more. So that it can
// be written back with its z, signs and delays, the module also keeps its text, and its gates are closed to edits.
import type { Module } from "@atspeed/design";
import { Standing } from "@atspeed/design/reader";
import type { Lexer } from "./text/lexer.js";

export class KeptText {
  // As they stood at `begin`.
  #offset = 0;
  #instanceCount = 0;
  #joinCount = 0;
  #lostAttributeLine?: number;
  /** Statements that follow one another are one text, since a file may have a million. */
  #open?: { readonly start: number; end: number };

  constructor(
    readonly lexer: Lexer,
    readonly module: Module,
  ) {}

  begin(): void {
    this.#offset = this.lexer.previousEnd;
    this.#instanceCount = this.module.instanceTable.length;
    this.#joinCount = this.module.joins.length;
    this.#lostAttributeLine = this.lexer.lostAttributeLine;
  }

  /** What was added since `begin` is written back as this text, or as part of a declaration. */
  keep(text?: string): void {
    const { instanceTable, joins } = this.module;
    instanceTable.standing.items.fill(Standing.InText, this.#instanceCount, instanceTable.length);
    for (let at = this.#joinCount; at < joins.length; at += 3) joins.items[at + 2] = Standing.InText;

    this.lexer.lostAttributeLine = this.#lostAttributeLine;
    if (text === undefined) return;
    this.finish();
    this.module.text.statements.push(text);
  }

  /** What was read since `begin` is written back as it stands. */
  keepStatement(): void {
    this.keep();
    if (this.#open?.end !== this.#offset) this.finish();
    this.#open ??= { start: this.#offset, end: 0 };
    this.#open.end = this.lexer.previousEnd;
  }

  finish(): void {
    if (this.#open)
      this.module.text.statements.push(this.lexer.source.copy(this.#open.start, this.#open.end).trim());
    this.#open = undefined;
  }
}
