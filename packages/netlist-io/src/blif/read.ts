import { locate } from "@atspeed/circuit";
import { Netlist } from "@atspeed/design";
import { unusedMark } from "@atspeed/design/logic";
import { lineAt, lineEnd, quote } from "@atspeed/text";
import { ModelReader } from "./model-reader.js";

/** Commands that define logic, so that skipping them would give another circuit. */
const UNSUPPORTED = new Set([".search", ".mlatch", ".table", ".mv", ".flop"]);
const HARMLESS =
  /^\.(attr|param|area|delay|cycle|clock_event|wire\w*|(default_)?(max_)?(input|output)_\w+|latch_order|code|and_gate_delay)$/;

interface Statement {
  readonly words: string[];
  readonly line: number;
}

/** Lines without their comments, with continued lines joined. */
function* statementsOf(text: string): Generator<Statement> {
  let pending: Statement | undefined;
  for (let at = 0, line = 1; at < text.length; line++) {
    const end = lineEnd(text, at);
    const content = text.slice(at, end).replace(/#.*/, "").trim();
    at = end + 1;
    const continues = content.endsWith("\\");
    pending ??= { words: [], line };
    for (const word of (continues ? content.slice(0, -1) : content).split(/\s+/))
      if (word) pending.words.push(word);
    if (continues && at < text.length) continue;
    if (pending.words.length > 0) yield pending;
    pending = undefined;
  }
}

export function readBlif(
  text: string,
  name: string,
  file?: string,
  onWarning?: (message: string) => void,
): Netlist {
  const netlist = new Netlist(file, unusedMark(text));
  netlist.namesMayClash = true;
  const warned = new Set<string>();
  let model: ModelReader | undefined;
  /** Inside `.exdc` or a state table. */
  let skipsUntil: string | undefined;
  for (const { words, line } of statementsOf(text)) {
    const [command] = words;
    if (command === ".model" || command === ".end") {
      model?.end();
      model = command === ".end" ? undefined : new ModelReader(netlist.addModule(words[1] ?? name, line));
      skipsUntil = undefined;
    } else if (skipsUntil) {
      if (command === skipsUntil) skipsUntil = undefined;
    } else if (command === ".exdc") skipsUntil = ".end";
    else {
      if (!model && netlist.modules.size > 0)
        throw netlist.error(`${quote(command)} follows .end`, "Start a .model first", line);
      model ??= new ModelReader(netlist.addModule(name, line));
      if (command === ".start_kiss") skipsUntil = ".end_kiss";
      if (model.read(words, line) || HARMLESS.test(command) || warned.has(command)) continue;
      if (UNSUPPORTED.has(command))
        throw netlist.error(`${command} is not read`, "Write the design as .names and .latch", line);
      warned.add(command);
      onWarning?.(`${locate({ file, line })}the command ${quote(command)} is unknown, and skipped.`);
    }
  }
  model?.end();
  // A cover that has lost its last rows is still a cover, so this is the only sign of a cut.
  if (model)
    onWarning?.(
      `${locate({ file, line: lineAt(text, text.length) })}there is no .end: is the file complete?`,
    );

  // The first model is the top by the standard, but Yosys writes them in any order if none is set.
  const [first, ...others] = netlist.modules.values();
  if (first && !first.isBlackBox)
    first.markedTop = !others.some(({ instanceTable }) => instanceTable.types.includes(first.name));
  return netlist;
}
