import { quote } from "@atspeed/text";
import { NotUnderstood, type Value } from "./tcl.js";

/** The one name that a word is, or else is the start of. Timing tools let commands and options be cut short. */
export function spelledOut(word: string, names: readonly string[]): string | undefined {
  const started = names.filter((name) => name.startsWith(word));
  return names.includes(word) ? word : started.length === 1 ? started[0] : undefined;
}

/** The words after a command's name. */
export class Arguments {
  readonly operands: Value[] = [];
  /** In their order, without the dash. A flag has the value "". */
  readonly options: (readonly [name: string, value: Value])[] = [];

  /** `syntax` lists the options, with `=` after each that takes a value. */
  constructor(values: readonly Value[], syntax: string) {
    const declared = syntax.split(" ");
    const names = declared.map((option) => option.replace("=", ""));

    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (typeof value !== "string" || !/^-[a-z]/i.test(value)) {
        this.operands.push(value);
        continue;
      }

      const name = spelledOut(value.slice(1), names);
      if (name === undefined) throw new NotUnderstood(`the option ${quote(value)} is unknown`);
      const given = declared.includes(name) ? "" : values.at(++at);
      if (given === undefined) throw new NotUnderstood(`${value} lacks its value`);
      this.options.push([name, given]);
    }
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  get(name: string): Value | undefined {
    return this.options.findLast(([each]) => each === name)?.[1];
  }

  /** Whether the command has the one flag and not its opposite, as `-hold` without `-setup`. */
  hasOnly(name: string, opposite: string): boolean {
    return this.has(name) && !this.has(opposite);
  }
}
