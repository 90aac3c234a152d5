import { InputError, locate } from "@atspeed/circuit";
import type { FlatNetlist } from "@atspeed/design";
import { decodeText, quote } from "@atspeed/text";
import { Arguments, spelledOut } from "./arguments.js";
import { COMMANDS, type Reading } from "./commands.js";
import { Constraints } from "./constraints.js";
import { Interpreter } from "./interpreter.js";
import { DesignObjects, QUERIES } from "./objects.js";
import { type Command, NotUnderstood, TclParser, type Value } from "./tcl.js";

export interface SdcOptions {
  /** Named in errors and warnings. */
  readonly file?: string;
  /** What `$::env(NAME)` gives, unless the file sets it. Default: nothing. */
  readonly environment?: Readonly<Record<string, string | undefined>>;
  readonly onWarning?: (message: string) => void;
}

/** They steer synthesis or the calculation of delays, or concern only hold checks. */
const WITHOUT_EFFECT =
  `current_design puts echo group_path get_libs get_lib_cells get_lib_pins set_load set_drive
  set_driving_cell set_input_transition set_clock_transition set_fanout_load set_port_fanout_number set_resistance
  set_max_area set_max_capacitance set_max_fanout set_max_transition set_min_capacitance set_min_delay
  set_min_pulse_width set_max_dynamic_power set_max_leakage_power set_operating_conditions set_wire_load_mode
  set_wire_load_model set_wire_load_selection_group set_ideal_network set_ideal_net set_dont_touch
  set_dont_touch_network set_dont_use set_fix_hold set_voltage`.split(/\s+/);

const NAMES = [...COMMANDS.keys(), ...QUERIES, ...WITHOUT_EFFECT];

/** To skip one of these would be to expect values that the chip need not give. */
const WITHDRAWS_A_PROMISE = /\bset_(false|multi|max_del|clock_gr|disable|case)/;

const WARNINGS_SHOWN = 20;

/**
 * Reads timing constraints. The file is parsed and never executed. A command that is not understood is skipped with a
 * warning, unless it is a timing exception: that is an `InputError`.
 */
export function parseSdc(
  source: string | Uint8Array,
  flat: FlatNetlist,
  options: SdcOptions = {},
): Constraints {
  const { file, environment = {}, onWarning } = options;
  const constraints = new Constraints();
  const warnings = new Set<string>();
  let line = 1;

  const remark = (message: string): void => void warnings.add(`${locate({ file, line })}${message}.`);
  const objects = new DesignObjects(flat, constraints.clocks, remark);
  const nanosecondsPerUnit = flat.cells.find(({ timing }) => timing)?.timing?.timeUnit ?? 1;
  const reading: Reading = { constraints, objects, remark, nanosecondsPerUnit };

  function call(word: string, values: readonly Value[], at: number): Value {
    line = at;
    const name = /^(set|get|all|create)_/.test(word)
      ? spelledOut(word, NAMES)
      : NAMES.find((each) => each === word);
    if (name === undefined) throw new NotUnderstood(`the command ${quote(word)} is not read`);
    if (QUERIES.includes(name)) return objects.query(name, values);

    const [syntax, handler] = COMMANDS.get(name) ?? [];
    handler?.(reading, new Arguments(values, syntax ?? ""));
    return "";
  }

  function onNotUnderstood({ text, lines }: Command, problem: string): void {
    [line] = lines;
    if (!WITHDRAWS_A_PROMISE.test(text)) return remark(`${problem}. The command is skipped`);
    const remedy =
      "Tests are wrong without this exception: reword it, or give the file that write_sdc makes of it";
    throw new InputError(problem, remedy, { file, line });
  }

  new Interpreter({ environment, call, onNotUnderstood }).run(commandsOf(source, file));

  for (const warning of [...warnings].slice(0, WARNINGS_SHOWN)) onWarning?.(warning);
  if (warnings.size > WARNINGS_SHOWN)
    onWarning?.(`${locate({ file })}in all, there are ${warnings.size} such warnings.`);
  if (constraints.clocks.some(({ nets }) => nets.length > 0)) return constraints;
  throw new InputError("the file defines no clock on this design", "Give the SDC with its create_clock", {
    file,
    line,
  });
}

function commandsOf(source: string | Uint8Array, file?: string): Command[] {
  const parser = new TclParser(decodeText(source, { file }).replace(/\\[ \t]*\r?\n/g, "\\\n"));
  try {
    return parser.script();
  } catch (error) {
    if (!(error instanceof NotUnderstood)) throw error;
    throw new InputError(error.message, "Check the brackets and quotes from here on", {
      file,
      line: parser.line,
    });
  }
}
