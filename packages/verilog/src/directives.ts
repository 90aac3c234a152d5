import { locate } from "@atspeed/circuit";
import type { Netlist } from "@atspeed/design";
import { lineEnd, quote } from "@atspeed/text";

const DIRECTIVE = /`(\w*)(?:[ \t]+(\w+))?/y;
const CONDITIONAL = /\/\/.*|\/\*[^]*?(?:\*\/|$)|\\\S+|`(ifdef|ifndef|elsif|else|endif)\b(?:[ \t]+(\w+))?/g;
const TO_LINE_END =
  /^(timescale|default_\w+|line|pragma|(un)?connected_drive|begin_keywords|delay_mode_\w+)$/;
const ALONE = /^(endif|(end)?celldefine|resetall|nounconnected_drive|end_keywords|\w+_(port)?faults)$/;

/** Follows `ifdef and `define, so that a netlist with optional power pins reads as a simulator would read it. */
export class Directives {
  readonly #defined = new Set<string>();

  constructor(
    readonly source: string,
    readonly netlist: Netlist,
    readonly onWarning?: (message: string) => void,
  ) {}

  /** Acts on the directive at this offset, and returns where the text goes on. */
  skip(at: number, line: number): number {
    const { source } = this;
    DIRECTIVE.lastIndex = at;
    const [whole, name, argument = ""] = DIRECTIVE.exec(source) ?? ["`", ""];
    if (ALONE.test(name)) return at + 1 + name.length;
    if (name === "else" || name === "elsif") return this.#skipBranch(at + 1, line, true);
    if (name === "ifdef" || name === "ifndef") {
      const taken = this.#defined.has(argument) === (name === "ifdef");
      return taken ? at + whole.length : this.#skipBranch(at + 1, line, false);
    }
    if (name === "define") this.#defined.add(argument);
    else if (name === "undef") this.#defined.delete(argument);
    else if (name === "include") {
      const included = source.slice(at, lineEnd(source, at));
      this.onWarning?.(`${locate({ file: this.netlist.file, line })}${included} is not followed.`);
    } else if (!TO_LINE_END.test(name)) {
      const remedy = "Run the file through a preprocessor first, for example iverilog -E";
      throw this.netlist.error(`the macro ${quote(`\`${name}`)} is not expanded`, remedy, line);
    }
    let end = lineEnd(source, at);
    while (end < source.length && source[end - 1] === "\\") end = lineEnd(source, end + 1);
    return end;
  }

  #skipBranch(from: number, line: number, taken: boolean): number {
    let depth = 0;
    CONDITIONAL.lastIndex = from;
    for (let found = CONDITIONAL.exec(this.source); found; found = CONDITIONAL.exec(this.source)) {
      const [, name, argument] = found;
      if (name === undefined) continue;
      if (name.startsWith("if")) depth++;
      else if (depth > 0) depth -= name === "endif" ? 1 : 0;
      else if (name === "endif" || (name === "else" && !taken)) return found.index + 1 + name.length;
      else if (name === "elsif" && !taken && this.#defined.has(argument)) return CONDITIONAL.lastIndex;
    }
    throw this.netlist.error(
      "this conditional has no `endif",
      "Add one, or check that the file is complete",
      line,
    );
  }
}
