// A parameter is worked out when something needs its value. So one that only sets a delay or names a file may be of any
// kind, and it is known which parameters the gates of a module depend on.
import { type Range, widthOf } from "@atspeed/design";
import { quote } from "@atspeed/text";
import { keywords, type Lexer, type Mark } from "../text/lexer.js";
import type { Bits, Expression } from "./value.js";

/** What an instance gives to the parameters of its module, by name. */
export type Overrides = ReadonlyMap<string, Expression>;

interface ParameterValue {
  readonly value: Bits;
  readonly range: Range;
}

/** The part of the expression reader that this needs. */
interface ConstantReader {
  constant(): Expression;
  range(): Range | undefined;
  constantBits(expression: Expression, width: number, isSigned: boolean): Bits;
}

interface Declaration {
  /** Where its type is written, and its value. */
  readonly type: Mark;
  readonly value: Mark;
  readonly isLocal: boolean;
  known?: ParameterValue;
}

const INTEGERS = keywords("integer int");
const VECTORS = keywords("logic bit reg");
const TYPE_WORDS = keywords(
  "signed unsigned integer int logic bit reg real realtime time string type longint shortint byte",
);

export class Parameters {
  /** Those that an instance can set, in the order in which it does so by position. */
  readonly settable: string[] = [];
  /** Those of them whose value was needed. */
  readonly used = new Set<string>();
  readonly #declared = new Map<string, Declaration>();

  constructor(
    readonly lexer: Lexer,
    readonly reader: ConstantReader,
    readonly overrides?: Overrides,
  ) {}

  /** Reads a statement up to its semicolon, or the list in a header up to its bracket. */
  declare(): void {
    const { lexer } = this;
    let isLocal = false;
    let type: Mark | undefined;
    do {
      if (lexer.is("parameter") || lexer.is("localparam")) {
        isLocal = lexer.next() === "localparam";
        type = undefined;
      }
      if (!type || lexer.isOneOf(TYPE_WORDS)) type = this.#skipType();

      const name = lexer.name();
      lexer.expect("=");
      this.#declared.set(name, { type, value: lexer.mark(), isLocal });
      if (!isLocal) this.settable.push(name);
      lexer.skipItem();
    } while (lexer.accept(","));
  }

  isSettable(name: string): boolean {
    return this.#declared.get(name)?.isLocal === false;
  }

  /** Undefined if the name is no parameter. */
  valueOf(name: string): ParameterValue | undefined {
    const declaration = this.#declared.get(name);
    if (!declaration) return undefined;

    if (!declaration.isLocal) this.used.add(name);
    return (declaration.known ??= this.#evaluate(name, declaration));
  }

  #skipType(): Mark {
    const { lexer } = this;
    const mark = lexer.mark();
    while (lexer.isOneOf(TYPE_WORDS)) lexer.next();
    if (lexer.accept("[")) lexer.skipPast("]", "[");
    return mark;
  }

  #evaluate(name: string, { type, value, isLocal }: Declaration): ParameterValue {
    const { lexer, reader } = this;
    const declared = lexer.detour(type, () => this.#type(name));
    const given =
      (isLocal ? undefined : this.overrides?.get(name)) ?? lexer.detour(value, () => this.wholeValue());

    // With no type of its own, it takes that of its value.
    const range = declared.range ?? { left: given.width - 1, right: 0 };
    const isSigned = declared.isSigned ?? (!declared.range && given.isSigned);
    return { value: reader.constantBits(given, widthOf(range), isSigned), range };
  }

  /** Reads a value up to its end. In `#8 u`, that is the name of the instance. */
  wholeValue(): Expression {
    const value = this.reader.constant();
    if (!this.lexer.isName() && ![",", ";", ")"].some((end) => this.lexer.is(end)))
      throw this.lexer.unexpected('";"');
    return value;
  }

  #type(name: string): { range?: Range; isSigned?: boolean } {
    const { lexer } = this;
    let range: Range | undefined;
    let isSigned: boolean | undefined;
    for (; lexer.isOneOf(TYPE_WORDS); lexer.next()) {
      if (lexer.is("signed") || lexer.is("unsigned")) isSigned = lexer.is("signed");
      else if (lexer.isOneOf(INTEGERS)) [range, isSigned] = [{ left: 31, right: 0 }, true];
      else if (lexer.isOneOf(VECTORS)) range = { left: 0, right: 0 };
      else if (!lexer.is("string"))
        throw lexer.error(
          `logic depends on parameter ${quote(name)}, of type ${lexer.text}`,
          "Give it a range",
        );
    }
    return { range: this.reader.range() ?? range, isSigned };
  }
}
