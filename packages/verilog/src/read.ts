import { InputError } from "@atspeed/circuit";
import { type Module, Netlist } from "@atspeed/design";
import { unusedMark } from "@atspeed/design/logic";
import { Lexer } from "./lexer.js";
import { ModuleReader } from "./module-reader.js";

export interface VerilogOptions {
  /** Named in errors and warnings. */
  readonly file?: string;
  readonly onWarning?: (message: string) => void;
}

export function readVerilog(text: string, { file, onWarning }: VerilogOptions = {}): Netlist {
  const netlist = new Netlist(file, unusedMark(text));
  const lexer = new Lexer(text, netlist, onWarning);
  let last: Module | undefined;
  let lastEnd = 0;
  while (!lexer.atEnd()) {
    if (lexer.accept(";")) continue;
    if (lexer.accept("primitive")) {
      lexer.skipPast("endprimitive");
      continue;
    }

    const { line, start } = lexer;
    const attributes = lexer.takeAttributes();
    lexer.directiveLine = lexer.lostAttributeLine = undefined;
    if (!lexer.accept("module") && !lexer.accept("macromodule")) throw lexer.unexpected('"module"');
    const module = netlist.addModule(lexer.name(), line);
    module.text.before = lexer.textFrom(lastEnd, start);
    module.markedTop = /\btop\s*(=\s*(32'd)?1\s*)?[,*]/.test(attributes);
    try {
      new ModuleReader(lexer, module).read();
    } catch (error) {
      // A behavioural model does no harm if a library cell or a black box takes its place.
      if (!(error instanceof InputError)) throw error;
      module.failure = error;
      while (!lexer.is("endmodule")) {
        if (lexer.atEnd() || lexer.is("module")) throw error;
        lexer.next();
      }
    }
    lexer.next();
    if (lexer.accept(":")) lexer.name();

    [last, lastEnd] = [module, lexer.previousEnd];
    if (module.failure) module.text.whole = lexer.textFrom(start);
  }
  if (last) last.text.after = lexer.textFrom(lastEnd, text.length);
  return netlist;
}
