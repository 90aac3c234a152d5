// The vector files of Atalanta and FSIM. Comments start with `*`. Two of them head the lists of inputs and outputs, and a
// test is `7: 0110 10`, with or without its response. Many files are bare rows, in the order of the netlist.
import { type Circuit, InputError, locate, type Place } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import { formatNames } from "./header.js";

const NUMBERED = /^\d+\s*:\s*([01x]+)(?:\s+([01x]+))?\s*$/i;
const BARE = /^[01x]+\s*$/i;
/** With its options for diagnosis, Atalanta puts each fault before its tests. */
const FAULT = /^\S+\s+\/[01]\s*$/;

/** Whether this can be the first line of such a file. */
export function startsAtalanta(text: string): boolean {
  return text.startsWith("*") || NUMBERED.test(text) || BARE.test(text);
}

/** Turns its lines into those of our own pattern file. */
export class AtalantaLines {
  readonly #names: { inputs?: string[]; outputs?: string[] } = {};
  /** The list that the lines continue. */
  #list?: string[];
  #hasRows = false;

  constructor(
    readonly circuit: Circuit,
    readonly onWarning?: (message: string) => void,
  ) {}

  /** Ours come with the first test, as only that shows whether there are responses. */
  translate(text: string, place: Place): string[] {
    if (text.startsWith("*")) {
      const heading = /^\*\s*primary (inputs|outputs)/i.exec(text)?.[1].toLowerCase() as
        "inputs" | "outputs" | undefined;
      this.#list = heading && (this.#names[heading] = []);
      return [];
    }

    const numbered = NUMBERED.exec(text);
    if (this.#list && !numbered) {
      for (const name of text.match(/\S+/g) ?? []) this.#list.push(name);
      return [];
    }
    if (/^(END)?\s*$/i.test(text) || FAULT.test(text)) return [];
    if (!numbered && !BARE.test(text))
      throw new InputError(
        `${quote(text)} is no test of Atalanta's`,
        'Write a vector, or a number, ":", a vector and its response',
        place,
      );

    const [vector, response] = [numbered?.[1] ?? text.trim(), numbered?.at(2)];
    const header = this.#hasRows ? [] : this.#header(response !== undefined, place);
    this.#hasRows = true;
    return [...header, response === undefined ? vector : `${vector} : ${response}`];
  }

  #header(hasResponses: boolean, place: Place): string[] {
    const { inputs = this.#inOrder(place), outputs = this.circuit.outputNames } = this.#names;
    return [`inputs${formatNames(inputs)}`, ...(hasResponses ? [`outputs${formatNames(outputs)}`] : [])];
  }

  #inOrder(place: Place): string[] {
    const { flipFlopCount, netNames, inputCount } = this.circuit;
    if (flipFlopCount > 0) {
      const problem = "the inputs line is missing, so it is not known which values are for the flip-flops";
      throw new InputError(problem, 'Start the file with "inputs" and the names of its columns', place);
    }

    this.onWarning?.(
      `${locate(place)}the file names no inputs, so its columns are taken in the order of the netlist.`,
    );
    return netNames.slice(0, inputCount);
  }
}
