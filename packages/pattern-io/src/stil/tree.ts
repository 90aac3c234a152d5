// Puts tokens together into statements. The body of a `Pattern` is nearly all of a file, so it is never gathered:
// its statements come out one by one.
import type { Place } from "@atspeed/circuit";
import { quote } from "@atspeed/text";
import { STIL_LIMITS } from "./limits.js";
import { refuse, type Statement, unquote, type Warn } from "./syntax.js";

export interface Parsed {
  /** A `pattern` is only its head, and each statement in it is a `step`. An `include` may stand anywhere. */
  readonly kind: "definition" | "pattern" | "step" | "include";
  readonly statement: Statement;
  /** About how much memory it takes to keep. */
  readonly bytes: number;
}

interface OpenBlock {
  readonly head: Statement;
  /** Absent for a pattern. */
  readonly block?: Statement[];
}

type Here = Place & { readonly line: number };

/** With its share of the objects of its statement. */
const TOKEN_BYTES = 192;
/** Tools declare some of these as their own, for readers that know only the first edition of the standard. */
const OF_PATTERNS =
  /^(V|Vector|C|Condition|F|Fixed|E|Equivalent|W|WaveformTable|Call|Macro|Shift|Loop|Stop)$/;
const WITH_CYCLES = new Set(["Pattern", "Procedures", "MacroDefs"]);

export class Tree {
  readonly #open: OpenBlock[] = [];
  readonly #userKeywords = new Set<string>();
  #parsed?: Parsed;

  /** The statement under way. */
  #words: string[] = [];
  #label?: string;
  #line = 0;
  #data?: string;
  /** In the statement of a user keyword, which may hold anything: the braces that are open. Otherwise -1. */
  #skipping = -1;

  #bytes = 0;
  /** A word that is kept may keep the whole piece of text that it was cut from, so the first one pays for it. */
  #unpaidBytes = 0;

  constructor(private readonly warn: Warn) {}

  get isInData(): boolean {
    return this.#data !== undefined;
  }

  take(): Parsed | undefined {
    const parsed = this.#parsed;
    this.#parsed = undefined;
    return parsed;
  }

  startPiece(length: number): void {
    this.#unpaidBytes = length;
  }

  word(word: string, here: Here): void {
    const words = this.#words;
    if (this.#skipping >= 0 || words[0] === "ScanCells") return;
    if (words.length === 0) this.#line = here.line;
    this.#pay(here);

    // A long name is written "in"."parts".
    if (word.startsWith('"') && words.at(-1) === "." && words.at(-2)?.endsWith('"'))
      words.splice(-2, 2, words.at(-2)!.slice(0, -1) + word.slice(1));
    else words.push(word);
  }

  data(piece: string, here: Here): void {
    this.#pay(here);
    this.#data += piece;
  }

  /** `Ann {* … *}` stands anywhere, and `Pragma name {* … *}` is a statement by itself. */
  annotation(): void {
    if (this.#data !== undefined) this.#data = this.#data.replace(/Ann\s*$/, " ");
    else if (this.#words.at(-1) === "Ann") this.#words.pop();
    else this.#words = [];
  }

  punctuation(mark: string, here: Here): void {
    if (this.#skipping < 0 && mark !== ":" && this.#isUserStatement(mark)) this.#startSkipping(here);
    if (this.#skipping >= 0) return this.#skip(mark, here);

    if (mark === ":") [this.#label, this.#words] = [unquote(this.#words.join(" ")), []];
    else if (mark === ";") this.#add(this.#head(here));
    else if (mark === "{") this.#openBlock(this.#head(here));
    else if (mark === "=" && this.#data === undefined && this.#words.length > 0) this.#data = "";
    else if (mark === "}" && this.#words.length === 0 && this.#open.length > 0) this.#closeBlock();
    else refuse(`${quote(mark)} stands where ";" should`, "Mend the statement", here);
  }

  /** At the end of the outermost file. */
  end(here: Here): void {
    const inside = this.#words.length > 0 ? this.#head(here) : this.#open.at(-1)?.head;
    if (!inside && this.#skipping < 0) return;
    const what = inside?.words[0] ? quote(unquote(inside.words[0])) : "statement";
    const line = inside?.line ?? this.#line;
    refuse(`the file ends inside the ${what} of line ${line}`, "Check that it is not cut short", here);
  }

  #pay(here: Here): void {
    this.#bytes += TOKEN_BYTES + this.#unpaidBytes;
    this.#unpaidBytes = 0;
    if (this.#bytes <= STIL_LIMITS.heldBytes) return;
    const problem = `a statement takes over ${STIL_LIMITS.heldBytes} bytes to hold, which is the limit`;
    refuse(problem, "Check that its braces and semicolons close it", here);
  }

  #head({ file, line }: Here): Statement {
    const words = this.#words;
    const head = {
      words,
      label: this.#label,
      file,
      line: words.length > 0 ? this.#line : line,
      data: this.#data,
    };
    this.#words = [];
    this.#label = this.#data = undefined;
    return head;
  }

  #openBlock(head: Statement): void {
    if (this.#open.length >= STIL_LIMITS.nesting)
      refuse(`blocks are nested over ${STIL_LIMITS.nesting} deep`, "Check the braces", head);
    const isAmongCells = this.#open.at(-1)?.head.words[0] === "ScanChain";
    if (head.words.length === 0 && !isAmongCells)
      refuse("a block has no keyword or name", "Check the braces", head);

    const isPattern = this.#open.length === 0 && head.words[0] === "Pattern";
    this.#open.push({ head, block: isPattern ? undefined : [] });
    if (isPattern) this.#emit("pattern", head);
  }

  #closeBlock(): void {
    // A label may stand last in its block.
    this.#label = undefined;
    const { head, block } = this.#open.pop()!;
    const { words, label, file, line, data } = head;
    if (block) this.#add({ words, label, file, line, data, block });
  }

  #add(statement: Statement): void {
    const [keyword] = statement.words;
    const parent = this.#open.at(-1);
    if (keyword === undefined || keyword === "STIL") return;

    if (keyword === "Include") this.#parsed = { kind: "include", statement, bytes: 0 };
    else if (keyword === "UserKeywords") this.#declare(statement.words.slice(1));
    else if (parent?.block) parent.block.push(statement);
    else this.#emit(parent ? "step" : "definition", statement);
  }

  #emit(kind: Parsed["kind"], statement: Statement): void {
    this.#parsed = { kind, statement, bytes: this.#bytes };
    this.#bytes = 0;
  }

  #declare(keywords: readonly string[]): void {
    for (const keyword of keywords) if (!OF_PATTERNS.test(keyword)) this.#userKeywords.add(keyword);
  }

  /** A signal of the same name is still assigned to. */
  #isUserStatement(mark: string): boolean {
    const isAssignment = this.#words.length === 1 && (mark === "=" || this.#data !== undefined);
    return this.#userKeywords.size > 0 && this.#userKeywords.has(this.#words[0]) && !isAssignment;
  }

  #startSkipping({ file }: Here): void {
    const [keyword] = this.#words;
    if (WITH_CYCLES.has(this.#open.at(0)?.head.words[0] ?? "") && keyword !== "ActiveScanChains") {
      const place = { file, line: this.#line };
      this.warn(`${quote(keyword)} is a user keyword, so its statements are left out of the cycles`, place);
    }
    this.#words = [];
    this.#skipping = 0;
  }

  #skip(mark: string, here: Here): void {
    if (mark === "{") this.#skipping++;
    else if (mark === "}" && this.#skipping === 0)
      refuse('"}" stands where ";" should', "Mend the statement", here);
    else if (mark === "}") this.#skipping--;
    if (this.#skipping === 0 && (mark === ";" || mark === "}")) this.#skipping = -1;
  }
}
