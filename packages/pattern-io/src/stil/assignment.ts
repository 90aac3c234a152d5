import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import type { Signals } from "./signals.js";
import { type Statement, unquote } from "./syntax.js";

export interface Assignment {
  /** The signal or group, as it is named. */
  readonly target: string;
  readonly signals: readonly number[];
  /** It starts with `\j`: its characters join those that the vector has already given. */
  readonly joins: boolean;
  /** Waveform characters, `#` and `%`, with repeats written out. */
  readonly characters: string;
}

const LONGEST_DATA = 1 << 24;
const JOIN = /^\s*\\j/;

/** Reads a statement such as `"_pi" = 01\r8 N;`. */
export function readAssignment(
  { words, data, line }: Statement,
  signals: Signals,
  file?: string,
): Assignment {
  const place = { file, line };
  if (data === undefined)
    throw new InputError(`${quote(unquote(words[0]))} is given no data`, 'Write "name" = data;', place);
  let length = data.length;
  const characters = data
    .replace(JOIN, "")
    .replace(/\\r(\d+)\s+([^\s\\]+)/g, (_, count: string, repeated: string) => {
      length += Number(count) * repeated.length;
      if (length <= LONGEST_DATA) return repeated.repeat(Number(count));
      throw new InputError(`a vector has over ${LONGEST_DATA} values`, "Check its repeat counts", place);
    });
  const stray = /\\.?|[^\w#%\s]/.exec(characters);
  if (stray) {
    throw new InputError(
      `${quote(stray[0])} is not supported in a vector`,
      "Use waveform characters and \\r repeats",
      place,
    );
  }
  return {
    target: unquote(words.join(" ")),
    joins: JOIN.test(data),
    signals: signals.resolve(words.join(" "), line),
    characters: characters.replace(/\s/g, ""),
  };
}
