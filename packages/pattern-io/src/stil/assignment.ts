// The data of a vector or a call, such as `"_pi" = 01 \r8 N \h01 3F;`, as one waveform character a value.
import { quote } from "@atspeed/text";
import type { Attributes } from "./attributes.js";
import { STIL_LIMITS } from "./limits.js";
import type { Target } from "./signals.js";
import { refuse, type Statement, unquote } from "./syntax.js";

export interface Assignment extends Target {
  /** The signal or group, as it is named. */
  readonly name: string;
  /** `\j`: its characters join those that the vector gives elsewhere. */
  readonly joins: boolean;
  /** `\m`: they go through each signal's `WFCMap`. */
  readonly maps: boolean;
  /** Waveform characters, `#` and `%`, with repeats and numbers written out. */
  readonly characters: string;
}

type Base = NonNullable<Attributes["base"]>;

const PLAIN = /^[\w#%]*$/;
const PART = /\\[rl]\d+|\\[hd]\w*|\\.?|[^\s\\]+/g;
const DIGITS = { 10: /^\d{1,4096}$/, 16: /^[\da-f]+$/i };

const bitsPerValue = ({ characters }: Base): number => Math.max(1, Math.ceil(Math.log2(characters.length)));

class DataReader {
  joins = false;
  maps = false;
  /** Absent while the data is waveform characters. */
  #base?: Base;
  /** What `\r` and `\l` ask of the next part. */
  #repeats = 1;
  #length?: number;

  constructor(
    private readonly statement: Statement,
    private readonly target: Target,
    /** How many values there should be, if that is known. */
    private readonly expected: (bits: number) => number | undefined,
  ) {
    this.#base = target.attributes?.base;
  }

  read(data: string): string {
    let characters = "";
    /** The digits of hexadecimal parts that follow one another make one number. */
    let digits = "";
    const endNumber = (isWholeData: boolean): void => {
      if (digits) characters += this.#valuesOf(digits, this.#base!, isWholeData);
      digits = "";
    };

    for (const part of data.match(PART) ?? []) {
      if (part.startsWith("\\")) {
        if (part[1] !== "r") endNumber(false);
        this.#switchBy(part);
        continue;
      }

      const base = /^[#%]+$/.test(part) ? undefined : this.#base;
      if (!(base ? DIGITS[base.radix] : PLAIN).test(part)) this.#refusePart(part, base);
      const isInNumber = base?.radix === 16 && this.#length === undefined;
      if (!isInNumber) endNumber(false);
      const once = isInNumber ? part : base ? this.#valuesOf(part, base, true) : part.slice(0, this.#length);

      if (characters.length + 4 * digits.length + once.length * this.#repeats > STIL_LIMITS.characters)
        this.#refuseLength();
      if (isInNumber) digits += once.repeat(this.#repeats);
      else characters += once.repeat(this.#repeats);
      [this.#repeats, this.#length] = [1, undefined];
    }
    endNumber(characters === "");
    return characters;
  }

  #switchBy(flag: string): void {
    const [letter, rest] = [flag[1], flag.slice(2)];
    if (letter === "r" && rest) this.#repeats *= Number(rest);
    else if (letter === "l" && rest) this.#length = Number(rest);
    else if (letter === "j") this.joins = true;
    else if (letter === "m") this.maps = true;
    else if (letter === "w") this.#base = undefined;
    else if (letter === "h" || letter === "d") {
      const characters = rest || this.target.attributes?.base?.characters;
      if (!characters)
        refuse(
          `${quote(flag)} has no waveform characters to stand for`,
          "List them after it, or give a Base",
          this.statement,
        );
      this.#base = { radix: letter === "h" ? 16 : 10, characters };
    } else this.#refusePart(flag);
  }

  /** Spare bits are dropped at one end, and must be 0: otherwise the file is aligned in another way than it says. */
  #valuesOf(digits: string, base: Base, isWholeData: boolean): string {
    const width = bitsPerValue(base);
    const isDecimal = base.radix === 10;
    let bits = isDecimal
      ? BigInt(digits).toString(2)
      : digits.replace(/./g, (digit) => parseInt(digit, 16).toString(2).padStart(4, "0"));

    const known = this.#length ?? (isWholeData ? this.expected(width) : undefined);
    if (known === undefined && isDecimal)
      refuse(
        "the length of a decimal number is not known",
        "Give it with \\l or DataBitCount",
        this.statement,
      );
    const count = known ?? Math.floor(bits.length / width);
    if (count > STIL_LIMITS.characters) this.#refuseLength();
    if (isDecimal) bits = bits.padStart(count * width, "0");

    const spare = Math.max(0, bits.length - count * width);
    const first = isDecimal || this.target.attributes?.alignsRight ? spare : 0;
    if (bits.slice(first > 0 ? 0 : bits.length - spare, first > 0 ? spare : undefined).includes("1"))
      refuse(
        `${quote(digits)} has bits set beyond its ${count} values`,
        "Check its Alignment",
        this.statement,
      );

    return bits
      .slice(first, bits.length - spare + first)
      .replace(new RegExp(`.{1,${width}}`, "g"), (index) => {
        const character = index.length === width ? base.characters[parseInt(index, 2)] : undefined;
        return character ?? this.#refusePart(digits, base);
      });
  }

  #refusePart(part: string, base?: Base): never {
    if (base)
      refuse(
        `${quote(part)} is no number of values from ${quote(base.characters)}`,
        "Check its Base",
        this.statement,
      );
    const stray = /\\.?|[^\w#%]/.exec(part)![0];
    refuse(
      `${quote(stray)} is not supported in a vector`,
      "Use waveform characters or numbers",
      this.statement,
    );
  }

  #refuseLength(): never {
    refuse(`a vector has over ${STIL_LIMITS.characters} values`, "Check its repeat counts", this.statement);
  }
}

/** `isPassed` is for the data of a call, which may hold many values for each signal. */
export function readAssignment(statement: Statement, target: Target, isPassed: boolean): Assignment {
  const { signals, attributes } = target;
  const name = unquote(statement.words.join(" "));
  const data =
    statement.data?.trim() ?? refuse(`${quote(name)} is given no data`, 'Write "name" = data;', statement);
  if (!attributes?.base && PLAIN.test(data))
    return { name, signals, attributes, joins: false, maps: false, characters: data };

  const reader = new DataReader(statement, target, (bits) => {
    if (isPassed && attributes?.dataBits !== undefined) return Math.floor(attributes.dataBits / bits);
    if (isPassed && attributes?.scanLength !== undefined) return attributes.scanLength * signals.length;
    // One digit has room for several rows of a narrow group, so nothing says how many are meant.
    const rows = Math.floor((4 * data.replace(/\\\w*|\s/g, "").length) / (bits * signals.length));
    return isPassed && rows > 1 && !/\\[rd]/.test(data) && attributes?.base?.radix !== 10
      ? rows * signals.length
      : signals.length;
  });
  const characters = reader.read(data);
  return { name, signals, attributes, joins: reader.joins, maps: reader.maps, characters };
}
