// Follows `define, `ifdef and `include as a simulator does, text for text. All other directives stay for the lexer, and
// so does the use of a macro that is not defined: it does no harm in a module that nothing needs.
import { InputError, type Place } from "@atspeed/circuit";
import { decodeText, type FindIncluded, LIMITS, lineAt, quote } from "@atspeed/text";
import { COMMENT, type Macro, readDefinition, readList, STRING, withArguments } from "./macros.js";
import { Source, type SourceFile, type Span } from "./source.js";

export interface PreprocessorOptions {
  /** Macros that are defined before the file starts, each with its text. */
  readonly defines?: ReadonlyMap<string, string>;
  /** Finds the file that an `` `include `` names. */
  readonly include?: FindIncluded;
}

const LANDMARK = new RegExp(`${COMMENT}|${STRING}|\\\\\\S+|\`([a-z_][\\w$]*)`, "gi");
const NAME = /\s*([a-z_][\w$]*)/iy;
const FILE_NAME = /[ \t]*(?:"([^"\n]+)"|`(\w+))/y;
const OPENING = /\s*\(/y;
/** What one expansion or one included file costs of the limit, however short it is. */
const LEAST_COST = { macro: 32, include: 4096 } as const;

interface Conditional {
  readonly offset: number;
  /** Whether this branch is read, and whether no later one can be. */
  isActive: boolean;
  isDecided: boolean;
}

/** A text that is being gone through: a file, or the body of a macro. */
interface Frame {
  readonly text: string;
  /** Absent for a macro. */
  readonly source?: SourceFile;
  readonly depth: number;
  readonly placeOf: (offset: number) => Place;
  readonly conditionals: Conditional[];
}

/** Macros last from one file to the next. */
export class Preprocessor {
  readonly #macros = new Map<string, Macro>();
  #pieces: string[] = [];
  #length = 0;
  #spans: Span[] = [];
  #choices: number[] = [];
  #keepsDirectives = true;
  #spent = 0;

  constructor(readonly options: PreprocessorOptions) {
    for (const [name, body] of options.defines ?? []) this.#macros.set(name, { body });
  }

  run(original: SourceFile): Source {
    [this.#pieces, this.#length, this.#spans, this.#choices] = [[], 0, [], []];
    this.#keepsDirectives = !this.options.defines?.size;
    this.#goThrough(frameOf(original, 0));

    const text = this.#pieces.length === 1 ? this.#pieces[0] : this.#pieces.join("");
    this.#pieces = [];
    return new Source(original, text, this.#spans, this.#choices, this.#keepsDirectives);
  }

  #goThrough(frame: Frame): void {
    const { text, depth, conditionals } = frame;
    // Most netlists have no directive after their first lines, and are spared the search.
    const last = depth > 0 ? text.length : text.includes("`") ? text.lastIndexOf("`") : -1;
    let copied = 0;

    for (let at = 0; at <= last;) {
      LANDMARK.lastIndex = at;
      const found = LANDMARK.exec(text);
      if (!found) break;
      at = LANDMARK.lastIndex;

      const name = found.at(1);
      const endsWithItsLine = depth > 0 && found[0].startsWith("//");
      if (!endsWithItsLine && (name === undefined || !this.#actsOn(name, frame))) continue;

      this.#copy(frame, copied, found.index);
      if (name !== undefined) at = this.#act(name, frame, at);
      this.#skip(frame, found.index, at);
      copied = at;
    }

    const open = conditionals.at(-1);
    if (open) {
      const remedy = "Add one, or check that the file is complete";
      throw new InputError("this conditional has no `endif", remedy, frame.placeOf(open.offset));
    }
    this.#copy(frame, copied, text.length);
  }

  #actsOn(name: string, frame: Frame): boolean {
    if (/^(ifn?def|elsif|else|endif)$/.test(name)) return true;
    return isActive(frame) && (/^(define|undef|undefineall|include)$/.test(name) || this.#macros.has(name));
  }

  /** `at` is the end of the directive's name. Returns where the text goes on. */
  #act(directive: string, frame: Frame, at: number): number {
    if (directive === "include") return this.#include(frame, at);
    if (directive === "else" || directive === "endif") {
      this.#branch(directive, true, frame, at);
      return at;
    }
    if (directive === "undefineall") {
      this.#macros.clear();
      return at;
    }
    if (!/^(ifn?def|elsif|define|undef)$/.test(directive)) return this.#expand(directive, frame, at);

    NAME.lastIndex = at;
    const name = NAME.exec(frame.text)?.[1];
    const end = NAME.lastIndex;
    if (!name) throw new InputError(`\`${directive} names no macro`, "Add its name", frame.placeOf(at));

    if (directive === "define") return this.#define(name, frame, end);
    if (directive === "undef") this.#macros.delete(name);
    else {
      if (isActive(frame) && !this.options.defines?.has(name)) this.#choices.push(this.#length);
      this.#branch(directive, this.#macros.has(name) !== (directive === "ifndef"), frame, at);
    }
    return end;
  }

  #branch(directive: string, holds: boolean, frame: Frame, offset: number): void {
    const { conditionals } = frame;
    if (directive.startsWith("if"))
      conditionals.push({ offset, isActive: false, isDecided: !isActive(frame) });

    const conditional = directive === "endif" ? conditionals.pop() : conditionals.at(-1);
    if (!conditional)
      throw new InputError(`this \`${directive} follows no \`ifdef`, "Remove it", frame.placeOf(offset));
    conditional.isActive = holds && !conditional.isDecided;
    conditional.isDecided ||= holds;
  }

  #define(name: string, frame: Frame, at: number): number {
    const definition = readDefinition(frame.text, at);
    if (!definition)
      throw new InputError(`the arguments of ${quote(name)} never end`, 'Add ")"', frame.placeOf(at));

    this.#macros.set(name, definition.macro);
    return definition.end;
  }

  #expand(name: string, frame: Frame, at: number): number {
    const macro = this.#macros.get(name)!;
    OPENING.lastIndex = at;
    const list =
      macro.formals && OPENING.test(frame.text) ? readList(frame.text, OPENING.lastIndex - 1) : undefined;
    const pieces = macro.formals ? list && withArguments(macro, list.items) : [macro.body];
    if (!pieces) {
      const remedy = `Give it (${macro.formals?.map((formal) => formal.name).join(", ")})`;
      throw new InputError(`the arguments of the macro ${quote(name)} do not fit`, remedy, frame.placeOf(at));
    }

    const size = pieces.reduce<number>((sum, piece) => sum + piece.length + 1, LEAST_COST.macro);
    this.#spend(size, frame, at);
    const text = pieces.join("");
    if (/module|primitive/.test(text)) this.#keepsDirectives = false;

    this.#goThrough({ text, depth: frame.depth + 1, placeOf: () => frame.placeOf(at), conditionals: [] });
    return list?.end ?? at;
  }

  #include(frame: Frame, at: number): number {
    FILE_NAME.lastIndex = at;
    const [, written, macro = ""] = FILE_NAME.exec(frame.text) ?? [];
    const end = FILE_NAME.lastIndex;
    const name = written ?? /^"(.+)"\s*$/.exec(this.#macros.get(macro)?.body ?? "")?.[1];
    if (!name) throw new InputError("`include names no file", "Write its name in quotes", frame.placeOf(at));

    const found = this.options.include?.(name, frame.source?.file ?? this.#spans.at(-1)?.from.file);
    if (!found) {
      // Whether it can be done without depends on where it stands.
      this.#put(`\`include "${name}"`);
      return end;
    }

    const text = decodeText(found.content, found);
    this.#spend(text.length + LEAST_COST.include, frame, at);
    this.#keepsDirectives = false;
    this.#goThrough(frameOf({ file: found.file, text }, frame.depth + 1));
    this.#put("\r");
    return end;
  }

  #spend(size: number, frame: Frame, at: number): void {
    this.#spent += size;
    const isTooDeep = frame.depth >= LIMITS.nesting;
    if (!isTooDeep && this.#spent <= LIMITS.expandedText) return;

    const excess = isTooDeep
      ? `are nested more than ${LIMITS.nesting} deep`
      : `bring in more than ${LIMITS.expandedText} characters`;
    const remedy = "Check that none refers to itself, or preprocess the file with iverilog -E";
    throw new InputError(
      `macros and included files ${excess}, which is the limit`,
      remedy,
      frame.placeOf(at),
    );
  }

  #copy(frame: Frame, start: number, end: number): void {
    if (!isActive(frame)) return this.#skip(frame, start, end);

    if (frame.source) this.#spans.push({ start: this.#length, from: frame.source, offset: start });
    const piece = frame.text.slice(start, end);
    this.#put(frame.depth > 0 ? piece.replaceAll("\n", "\r") : piece);
  }

  /** Leaves a stretch out, but for the ends of its lines. */
  #skip({ text, depth }: Frame, start: number, end: number): void {
    if (depth === 0) this.#put(text.slice(start, end).replace(/[^\n]+/g, ""));
  }

  #put(piece: string): void {
    if (piece) this.#pieces.push(piece);
    this.#length += piece.length;
  }
}

function frameOf(source: SourceFile, depth: number): Frame {
  const { file, text } = source;
  return {
    text,
    source,
    depth,
    placeOf: (offset) => ({ file, line: lineAt(text, offset) }),
    conditionals: [],
  };
}

function isActive({ conditionals }: Frame): boolean {
  return conditionals.at(-1)?.isActive ?? true;
}
