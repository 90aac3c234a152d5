// The text of macros: what a `define says, and what a use stands for. See IEEE 1364-2005, 19.3, and 1800-2017, 22.5.

export interface Macro {
  /** Absent for a macro that is used without brackets. */
  readonly formals?: readonly { readonly name: string; readonly fallback?: string }[];
  readonly body: string;
}

export const STRING = /"(?:[^"\\\n]|\\.){0,9999}"/.source;
export const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/.source;

const IN_DEFINITION = new RegExp(`\`"|${STRING}|${COMMENT}|\\\\[ \\t]*\\n|\\n|$`, "g");
const IN_LIST = new RegExp(`${STRING}|${COMMENT}|\\\\\\S+|[,(){}[\\]]`, "g");
const IN_BODY = new RegExp(`\`\`|\`"|${STRING}|[\`'$]?\\w[\\w$]*`, "g");

/** Reads from after a macro's name to the end of its last line. Undefined if its list of arguments never ends. */
export function readDefinition(text: string, start: number): { macro: Macro; end: number } | undefined {
  let line = "";
  let end = start;
  for (IN_DEFINITION.lastIndex = start; ; end = IN_DEFINITION.lastIndex) {
    const { 0: found, index } = IN_DEFINITION.exec(text)!;
    line += text.slice(end, index);
    if (found === "" || found === "\n") {
      end = index;
      break;
    }

    line += /^[`"]/.test(found) ? found : " ";
    // A backslash continues the line even at the end of a comment.
    if (found.startsWith("//") && found.endsWith("\\")) IN_DEFINITION.lastIndex--;
  }
  if (!line.startsWith("(")) return { macro: { body: line.trimStart() }, end };

  const list = readList(line, 0);
  if (!list) return undefined;
  const formals = list.items.map((item) => {
    const [name, ...fallback] = item.split("=");
    return { name: name.trim(), fallback: fallback.length > 0 ? fallback.join("=") : undefined };
  });
  return { macro: { formals, body: line.slice(list.end).trimStart() }, end };
}

/** The items between the bracket at `start` and its match. Undefined if it has none. */
export function readList(text: string, start: number): { items: string[]; end: number } | undefined {
  const items: string[] = [];
  let from = start + 1;
  let depth = 0;

  IN_LIST.lastIndex = start;
  for (let found = IN_LIST.exec(text); found; found = IN_LIST.exec(text)) {
    if ("({[".includes(found[0])) depth++;
    else if (")}]".includes(found[0])) depth--;
    if (depth > 1 || (depth === 1 && found[0] !== ",")) continue;

    items.push(text.slice(from, found.index));
    from = IN_LIST.lastIndex;
    if (depth === 0) return { items, end: from };
  }
  return undefined;
}

/** A macro's body with its arguments in place, in pieces. Undefined if the arguments do not fit. */
export function withArguments({ formals = [], body }: Macro, given: readonly string[]): string[] | undefined {
  const values = new Map<string, string>();
  for (const [at, { name, fallback }] of formals.entries()) {
    const value = given.at(at)?.trim() ? given[at] : (fallback ?? given.at(at));
    if (value === undefined) return undefined;
    // A comment or an escaped name needs the white space that ends it.
    values.set(name, /\\|\/\//.test(value) ? value : value.trim());
  }
  if (given.length > formals.length) return undefined;

  const pieces: string[] = [];
  let from = 0;
  for (const { 0: word, index } of body.matchAll(IN_BODY)) {
    pieces.push(
      body.slice(from, index),
      word === "``" ? "" : word === '`"' ? '"' : (values.get(word) ?? word),
    );
    from = index + word.length;
  }
  pieces.push(body.slice(from));
  return pieces;
}
