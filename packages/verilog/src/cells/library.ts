// Cells from the simulation models of a library that has no Liberty file.
import { InputError, locate, type Place } from "@atspeed/circuit";
import { type Cell, type CellLibrary, flatten, type Module, Netlist } from "@atspeed/design";
import { decodeText, lineAt, quote } from "@atspeed/text";
import { FileReader } from "../read.js";
import { Lexer } from "../text/lexer.js";
import { Preprocessor, type PreprocessorOptions } from "../text/preprocess.js";
import { collapse } from "./collapse.js";

interface ModelFile {
  /** Named in errors. */
  readonly file?: string;
  readonly content: string | Uint8Array;
}

interface ModelOptions extends PreprocessorOptions {
  readonly onWarning?: (message: string) => void;
}

/** Libraries choose their plainest models by the first two, and sky130's do not compile without the third. */
const USUAL_DEFINES = ["FUNCTIONAL", "TETRAMAX", "UNIT_DELAY"].map((name) => [name, ""] as const);

/** Reads the files as one, so that a model may use the primitives of another. A cell is worked out on first use. */
export function parseCellModels(files: readonly ModelFile[], options: ModelOptions = {}): CellLibrary {
  const models = new Models(options);
  for (const file of files) models.read(file);
  models.finish();

  let cellNames: string[] | undefined;
  return {
    name: files.map(({ file }) => file).join(" "),
    cell: (name) => models.cell(name),
    get cellNames() {
      return (cellNames ??= models.cellNames());
    },
  };
}

class Models {
  /** Its lines run on from file to file. */
  readonly #netlist = new Netlist();
  readonly #files: { file?: string; firstLine: number }[] = [];
  #nextLine = 1;
  readonly #preprocessor: Preprocessor;
  readonly #reader: FileReader;
  readonly #cells = new Map<string, Cell>();
  /** Per module whose gates depend on a parameter, one such. */
  readonly #parameters = new Map<Module, string>();

  constructor({ defines = new Map(), include, onWarning }: ModelOptions) {
    this.#preprocessor = new Preprocessor({ defines: new Map([...USUAL_DEFINES, ...defines]), include });
    this.#reader = new FileReader(this.#netlist, {
      allowsRepeats: true,
      onWarning: (message, line) => onWarning?.(`${locate(this.#placeOf(line))}${message}`),
    });
  }

  read({ file, content }: ModelFile): void {
    const source = this.#preprocessor.run({ file, text: decodeText(content, { file }) });
    const firstLine = this.#nextLine;
    this.#files.push({ file, firstLine });
    this.#nextLine += lineAt(source.text, source.text.length);
    this.#located(() => this.#reader.read(new Lexer(source, this.#netlist, firstLine)));
  }

  finish(): void {
    this.#located(() => this.#reader.finish());
    for (const { module, expressions } of this.#reader.parameterised.splice(0))
      for (const name of expressions.parameters.used) this.#parameters.set(module, name);
  }

  cell(name: string): Cell | undefined {
    const module = this.#netlist.modules.get(name);
    if (!module || module.copyOf) return undefined;

    const cell = this.#cells.get(name) ?? this.#located(() => this.#cellOf(module), name);
    this.#cells.set(name, cell);
    return cell;
  }

  /** Those that can be read, and that are no part of another. */
  cellNames(): string[] {
    const modules = [...this.#netlist.modules.values()];
    const parts = new Set(modules.flatMap(({ instanceTable }) => instanceTable.types));
    const isCell = ({ name, text }: Module): boolean => {
      try {
        return !parts.has(name) && text.whole === undefined && this.cell(name) !== undefined;
      } catch (error) {
        if (error instanceof InputError) return false;
        throw error;
      }
    };
    return modules.filter(isCell).map(({ name }) => name);
  }

  #cellOf(module: Module): Cell {
    const parameter = this.#parameters.get(module);
    if (parameter !== undefined && !module.failure && !isEmpty(module)) {
      const problem = `its function depends on parameter ${quote(parameter)}, which each instance may set`;
      throw this.#netlist.error(problem, "Put this model in the netlist's own file", module.line);
    }

    const hasOutput = module.ports.some(({ direction }) => direction === "output");
    if (!module.failure && isEmpty(module) && hasOutput)
      return {
        name: module.name,
        origin: "box",
        pins: module.ports.map(({ name }) => name),
        outputs: [],
        states: [],
      };
    return collapse(flatten(this.#netlist, { top: module.name }));
  }

  /** Gives an error the file and line that it has there, and the cell that was asked for. */
  #located<T>(action: () => T, cell?: string): T {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const place = error.file === undefined ? this.#placeOf(error.line) : error;
      if (cell === undefined) throw new InputError(error.problem, error.remedy, place);

      const remedy = error.remedy.includes("`blackBoxes")
        ? "Give the file that defines it with `cells` too"
        : error.remedy;
      throw new InputError(
        `in the model of ${quote(cell)}, ${error.problem}`,
        `${remedy}; or use \`blackBoxes: ${cell}\``,
        place,
      );
    }
  }

  #placeOf(line = 0): Place {
    const found = this.#files.filter(({ firstLine }) => firstLine <= line).at(-1);
    return found ? { file: found.file, line: line - found.firstLine + 1 } : { file: this.#files.at(0)?.file };
  }
}

function isEmpty({ instanceTable, joins }: Module): boolean {
  return instanceTable.length === 0 && joins.length === 0;
}
