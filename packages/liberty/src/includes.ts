// `include_file (name);` stands for the text of that file.
import { InputError, type Place } from "@atspeed/circuit";
import { decodeText, type FindIncluded, LIMITS, lineAt, quote } from "@atspeed/text";

const LANDMARK = /\/\*[^]*?(?:\*\/|$)|\/\/.*|"[^"]*"|\binclude_file\s*\(\s*"?([^"\s)]+)"?\s*\)\s*;?/g;

interface File {
  readonly file?: string;
  readonly text: string;
}

/** A library with its included files in place. */
export interface WholeText {
  readonly text: string;
  placeOf(offset: number): Place;
}

export function withIncludes(main: File, include?: FindIncluded): WholeText {
  if (!main.text.includes("include_file"))
    return { text: main.text, placeOf: (offset) => ({ file: main.file, line: lineAt(main.text, offset) }) };

  const pieces: { from: File; offset: number; start: number; text: string }[] = [];
  let length = 0;
  const add = (from: File, offset: number, end?: number): void => {
    const text = from.text.slice(offset, end);
    pieces.push({ from, offset, start: length, text });
    length += text.length;
  };

  let copied = 0;
  for (const { 0: statement, 1: name, index } of main.text.matchAll(LANDMARK)) {
    if (name === undefined) continue;
    const fail = (problem: string, remedy: string): InputError =>
      new InputError(problem, remedy, { file: main.file, line: lineAt(main.text, index) });

    const found = include?.(name, main.file);
    if (!found) throw fail(`the included file ${quote(name)} is not found`, "Put it beside this file");
    add(main, copied, index);
    add({ file: found.file, text: `${decodeText(found.content, found)}\n` }, 0);
    copied = index + statement.length;
    if (length + main.text.length - copied > LIMITS.fileBytes)
      throw fail(
        `with its included files, the library is past the limit of ${LIMITS.fileBytes} bytes`,
        "Split it",
      );
  }
  add(main, copied);

  return {
    text: pieces.map(({ text }) => text).join(""),
    placeOf(offset) {
      const { from, offset: first, start } = pieces.filter((piece) => piece.start <= offset).at(-1)!;
      return { file: from.file, line: lineAt(from.text, first + offset - start) };
    },
  };
}
