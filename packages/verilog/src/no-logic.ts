// What only a simulator acts on: power-up values, printing, assertions and timing.
import type { Expressions } from "./expressions/expressions.js";
import { keywords, type Lexer } from "./text/lexer.js";

export const ASSERTIONS = keywords("assert assume cover restrict");
const OPENERS = keywords("begin fork case casex casez");
const CLOSERS = keywords("end join endcase");
/** They take hold of a net, whatever drives it. */
const OVERRIDERS = keywords("force assign");
/** Those that are no name of a task. */
const STATEMENT_WORDS = new Set([
  ...keywords("if else for while repeat forever wait property final or default"),
  ...ASSERTIONS,
  ...OPENERS,
  ...CLOSERS,
]);
const EDGES = keywords("posedge negedge edge");

/** Moves past a procedural statement, and returns whether it assigns to anything or calls a task that may. */
export function skipStatement(lexer: Lexer): boolean {
  let assigns = false;
  let depth = 0;
  let isAtStart = true;
  for (;;) {
    if (lexer.isOneOf(OVERRIDERS))
      throw lexer.error(
        `a procedural "${lexer.text}" overrides the gates`,
        "Remove it, or write it as gates",
      );
    if (lexer.accept("(")) {
      lexer.skipPast(")", "(");
      isAtStart = true;
      continue;
    }

    const mayBeTask = isAtStart && lexer.isName() && !STATEMENT_WORDS.has(lexer.text);
    const closes = lexer.isOneOf(CLOSERS);
    const ends = closes || lexer.is(";");
    if (lexer.is("=") || lexer.is("<=")) assigns = true;
    else if (lexer.isOneOf(OPENERS)) depth++;
    else if (closes) depth--;

    isAtStart = ends || lexer.isOneOf(STATEMENT_WORDS);
    lexer.skip(depth > 0 ? '"end"' : '";"');
    if (mayBeTask && (lexer.is("(") || lexer.is(";"))) assigns = true;
    if (ends && depth <= 0 && !lexer.is("else")) return assigns;
  }
}

/**
 * Reads a `specify` block from after its keyword. Its delays are left to SDF, but `$setuphold` and `$recrem` also
 * drive delayed copies of the pins that they check, and the logic of many models reads only those.
 */
export function readSpecify(expressions: Expressions): void {
  const { lexer } = expressions.signals;
  while (!lexer.accept("endspecify")) {
    const isCheck = lexer.is("$setuphold") || lexer.is("$recrem");
    lexer.skip('"endspecify"');
    if (isCheck && lexer.accept("(")) readTimingCheck(expressions);
  }
}

/** The last two of nine arguments are the delayed copies of the first two. */
function readTimingCheck(expressions: Expressions): void {
  const { lexer, module } = expressions.signals;
  const checked: (readonly number[])[] = [];
  let position = 0;
  do {
    if (position < 2) {
      if (lexer.isOneOf(EDGES) && lexer.next() === "edge" && lexer.accept("[")) lexer.skipPast("]");
      checked.push(lexer.isName() ? expressions.readTarget() : []);
    } else if (position >= 7 && lexer.isName()) {
      const [copy, original] = [expressions.readTarget(), checked.at(position - 7)];
      if (copy.length !== original?.length)
        throw lexer.error(
          "this delayed signal does not fit the one that is checked",
          "Make the widths equal",
        );
      copy.forEach((bit, at) => module.join(bit, original[at], lexer.line));
    }
    lexer.skipItem();
    position++;
  } while (lexer.accept(","));
}
