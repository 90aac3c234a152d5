import { type Circuit, InputError, type Pair, type Place } from "@atspeed/circuit";
import { decodeText, quote } from "@atspeed/netlist-io";
import { AtalantaLines, startsAtalanta } from "./atalanta.js";
import { Columns } from "./columns.js";
import { endpointNames, type Leeway, parseNames, resolveColumns, sourceNames, versionIn } from "./header.js";
import type { PatternSet } from "./pattern-set.js";

const [SPACE, COLON, LINE_FEED, RETURN] = [0x20, 0x3a, 0x0a, 0x0d];

export function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}

/** A line without its leading blanks. */
export function textOf(bytes: Uint8Array, place: Place): string {
  // A zero byte would make the line look like UTF-16; it is refused as a stray character instead.
  return (bytes.includes(0) ? "\0" : decodeText(bytes, place)).replace(/^[ \t]+/, "");
}

/** Takes the lines of a pattern file of version 1, or of one section of a later one, and collects its tests. */
export class PatternLines {
  readonly #circuit: Circuit;
  readonly #file?: string;
  /** Those that have not been handed out. */
  readonly pairs: Pair[] = [];
  readonly #responses: Uint8Array[] = [];
  readonly #lines: number[] = [];
  #inputs?: Columns;
  #outputs?: Columns;
  #line: number;
  #hasRows = false;
  readonly #firstLine: number;
  readonly #leeway?: Leeway;
  #statesVersion = false;
  readonly #onWarning?: (message: string) => void;
  #atalanta?: AtalantaLines;

  constructor(
    circuit: Circuit,
    file?: string,
    firstLine = 1,
    leeway?: Leeway,
    onWarning?: (message: string) => void,
  ) {
    this.#onWarning = onWarning;
    this.#leeway = leeway;
    this.#line = this.#firstLine = firstLine;
    this.#circuit = circuit;
    this.#file = file;
  }

  get place(): Place {
    return { file: this.#file, line: this.#line };
  }

  /**
   * Takes the line at `start` if it is a whole, correct row with single spaces, and returns where it ends;
   * else -1. Such a row has a known length, so nothing has to search for its end.
   */
  takeRegularRow(bytes: Uint8Array, start: number): number {
    const inputs = this.#inputs;
    const outputs = this.#outputs;
    if (!inputs?.width) return -1;
    const second = start + inputs.width + 1;
    const isPair = bytes[second - 1] === SPACE && bytes[second] !== COLON;
    const vectorsEnd = isPair ? second + inputs.width : second - 1;
    const end = outputs ? vectorsEnd + 3 + outputs.width : vectorsEnd;
    if (end >= bytes.length || !isLineEnd(bytes[end])) return -1;
    if (outputs && String.fromCharCode(...bytes.subarray(vectorsEnd, vectorsEnd + 3)) !== " : ") return -1;
    const v1 = inputs.read(bytes, start);
    const v2 = isPair ? inputs.read(bytes, second) : v1;
    const response = outputs?.read(bytes, vectorsEnd + 3);
    if (!v1 || !v2 || (outputs && !response)) return -1;
    this.#hasRows = true;
    this.pairs.push({ v1, v2 });
    if (response) this.#responses.push(response);
    this.#lines.push(this.#line++);
    return end;
  }

  /** Takes any line, without its line end. */
  take(bytes: Uint8Array): void {
    const text = textOf(bytes, this.place);
    if (
      !this.#inputs &&
      !this.#outputs &&
      !this.#statesVersion &&
      this.#firstLine === 1 &&
      startsAtalanta(text)
    )
      this.#atalanta ??= new AtalantaLines(this.#circuit, this.#onWarning);

    const line = this.#line;
    const isForeign = this.#atalanta && !text.startsWith("#");
    for (const own of isForeign ? this.#atalanta!.translate(text, this.place) : [text]) this.#takeOwn(own);
    this.#line = line + 1;
  }

  #takeOwn(text: string): void {
    const [keyword] = text.split(/[ \t]/, 1);
    if (text.startsWith("#")) this.#checkVersion(text);
    else if (keyword === "inputs" || keyword === "outputs")
      this.#takeNames(keyword, text.slice(keyword.length));
    else if (text.trim() !== "") this.#takeRow(text);
  }

  /** Hands out the first tests, and forgets them. */
  handOut(count: number): PatternSet {
    if (!this.#inputs) throw this.#notAPatternFile({ file: this.#file, line: this.#firstLine });
    return {
      pairs: this.pairs.splice(0, count),
      responses: this.#outputs && this.#responses.splice(0, count),
      lines: this.#lines.splice(0, count),
    };
  }

  recycle({ pairs, responses = [] }: PatternSet): void {
    pairs.forEach(({ v1, v2 }) => {
      this.#inputs?.recycle(v1);
      if (v2 !== v1) this.#inputs?.recycle(v2);
    });
    for (const response of responses) this.#outputs?.recycle(response);
  }

  #checkVersion(comment: string): void {
    const version = this.#inputs ? undefined : versionIn(comment);
    this.#statesVersion ||= version === "1";
    if (version === undefined || version === "1") return;
    if (version === "2") {
      const problem = "this pattern file is of version 2, whose tests are for several circuits";
      throw new InputError(problem, "Read it with parseTestSet", this.place);
    }
    const problem = `this is a pattern file of version ${quote(version)}, and only versions 1 and 2 are known`;
    throw new InputError(problem, "Use a newer atspeed", this.place);
  }

  #takeNames(keyword: "inputs" | "outputs", text: string): void {
    if (this.#hasRows || (keyword === "inputs" ? this.#inputs : this.#outputs)) {
      throw new InputError(
        `an ${keyword} line is out of place`,
        "Give it once, before the first row",
        this.place,
      );
    }
    const known = keyword === "inputs" ? sourceNames(this.#circuit) : endpointNames(this.#circuit);
    const what = keyword === "inputs" ? "input" : "output";
    const columns = new Columns(
      resolveColumns(
        parseNames(text, this.place),
        known,
        what,
        this.place,
        this.#statesVersion ? this.#leeway : undefined,
      ),
      known.length,
    );
    if (keyword === "inputs") this.#inputs = columns;
    else this.#outputs = columns;
  }

  /** A row that is spaced in another way is rewritten as a regular one, once it is known to be right. */
  #takeRow(text: string): void {
    if (!this.#inputs) throw this.#notAPatternFile(this.place);
    const fail = (problem: string, remedy: string): never => {
      throw new InputError(problem, remedy, this.place);
    };
    const stray = /[^01xX:\s]/u.exec(text);
    if (stray) fail(`${quote(stray[0])} is not a value`, "Use 0, 1 or x, and start a comment line with #");
    const [stimulus, response, ...more] = text.split(":").map((part) => part.trim());
    const vectors = stimulus.split(/\s+/);
    if (vectors.length > 2 || more.length > 0) {
      fail(
        "the row has too many fields",
        'Write one or two vectors, then " : " and the response if there is one',
      );
    }
    const { width } = this.#inputs;
    const odd = vectors.find((vector) => vector.length !== width);
    const cutShort = "Give one value per name, and check that the file is not cut short";
    if (odd !== undefined) fail(`a vector has ${odd.length} values for ${width} inputs`, cutShort);
    if (!this.#outputs && response !== undefined) {
      fail("the row has a response, but no outputs line names its columns", "Add one before the first row");
    }
    if (this.#outputs && (response?.length !== this.#outputs.width || /\s/.test(response))) {
      const count = response?.replace(/\s/g, "").length ?? 0;
      fail(
        `the response has ${count} values for ${this.#outputs.width} outputs, or blanks among them`,
        cutShort,
      );
    }
    const row = new TextEncoder().encode(`${vectors.join(" ")}${this.#outputs ? ` : ${response}` : ""}\n`);
    if (this.takeRegularRow(row, 0) < 0) {
      fail("the row is empty, as the circuit has no input or flip-flop", "Remove it");
    }
  }

  #notAPatternFile(place: Place): InputError {
    const remedy = 'A pattern file starts with "inputs" and the names of the inputs and flip-flops';
    return new InputError("the inputs line is missing", remedy, place);
  }
}
