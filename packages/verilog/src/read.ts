import { locate } from "@atspeed/circuit";
import { type Module, Netlist } from "@atspeed/design";
import { unusedMark } from "@atspeed/design/logic";
import { ModuleReader } from "./module-reader.js";
import { specialise } from "./specialise.js";
import { Lexer } from "./text/lexer.js";
import { Preprocessor, type PreprocessorOptions } from "./text/preprocess.js";
import { readPrimitive } from "./udp/read.js";

export interface VerilogOptions extends PreprocessorOptions {
  /** Named in errors and warnings. */
  readonly file?: string;
  readonly onWarning?: (message: string) => void;
}

export function readVerilog(text: string, options: VerilogOptions = {}): Netlist {
  const { file, onWarning } = options;
  const source = new Preprocessor(options).run({ file, text });
  const netlist = new Netlist(file, unusedMark(source.text));
  const reader = new FileReader(netlist, {
    onWarning: (message, line) => onWarning?.(`${locate({ file, line })}${message}`),
  });

  reader.read(new Lexer(source, netlist));
  reader.finish();
  return netlist;
}

interface FileOptions {
  readonly onWarning: (message: string, line: number) => void;
  /** Of two modules with one name, the first counts. Otherwise that is an error. */
  readonly allowsRepeats?: boolean;
}

/** Reads the modules and primitives of one file, or of several that belong together. */
export class FileReader {
  /** Those of the modules that have parameters or set any. */
  readonly parameterised: ModuleReader[] = [];

  constructor(
    readonly netlist: Netlist,
    readonly options: FileOptions,
  ) {}

  read(lexer: Lexer): void {
    let last: Module | undefined;
    let lastEnd = 0;
    while (!lexer.atEnd()) {
      if (this.#skipBetweenModules(lexer)) continue;

      const before = lexer.source.between(lastEnd, lexer.start);
      const module = this.#definition(lexer);
      if (!module) continue;

      module.text.before = before;
      [last, lastEnd] = [module, lexer.previousEnd];
    }
    if (last) last.text.after = lexer.source.between(lastEnd);
  }

  finish(): void {
    specialise(this.netlist, this.parameterised);
  }

  #skipBetweenModules(lexer: Lexer): boolean {
    const { line } = lexer;
    if (lexer.accept("timeunit") || lexer.accept("timeprecision")) lexer.skipPast(";");
    else if (lexer.accept("`include")) {
      const consequence = "Modules and macros that it may define count as undefined.";
      this.options.onWarning(`the included file ${lexer.next()} is not found. ${consequence}`, line);
    } else return lexer.accept(";");
    return true;
  }

  /** Undefined for a repeat that is left out. */
  #definition(lexer: Lexer): Module | undefined {
    const { netlist } = this;
    const { line, start, definesCells } = lexer;
    const attributes = lexer.takeAttributes();
    const isPrimitive = lexer.accept("primitive");
    if (!isPrimitive && !lexer.accept("module") && !lexer.accept("macromodule"))
      throw lexer.unexpected('"module"');

    const module = netlist.newModule(netlist.typeName(lexer.name()), line);
    module.markedTop = /\btop\s*(=\s*(32'd)?1\s*)?[,*]/.test(attributes);
    module.isSupport = isPrimitive || definesCells || lexer.source.isIncluded(start);

    const reader = isPrimitive ? undefined : new ModuleReader(lexer, module);
    if (reader) reader.read();
    else readPrimitive(lexer, module);
    lexer.next();
    if (lexer.accept(":")) lexer.name();
    if (module.failure ?? isPrimitive) module.text.whole = lexer.source.across(start, lexer.previousEnd);

    const earlier = netlist.modules.get(module.name);
    if (earlier && (this.options.allowsRepeats || (isPrimitive && earlier.text.whole === module.text.whole)))
      return undefined;

    netlist.adopt(module);
    if (
      reader &&
      reader.settings.length + reader.defparams.length + reader.expressions.parameters.settable.length > 0
    )
      this.parameterised.push(reader);
    return module;
  }
}
