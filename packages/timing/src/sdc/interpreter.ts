// The part of Tcl that constraints are written with: variables, lists, `expr`, `if` and loops. Every other command is
// handed to the caller, and none is run.
import { LIMITS, quote } from "@atspeed/text";
import { evaluateExpression, isTrue } from "./expression.js";
import {
  type Command,
  type Item,
  itemsOf,
  NotUnderstood,
  numberOf,
  TclParser,
  textOf,
  type Value,
  type Word,
} from "./tcl.js";

interface Host {
  /** What `$::env(NAME)` gives, unless the file sets it. */
  readonly environment: Readonly<Record<string, string | undefined>>;
  call(name: string, values: readonly Value[], line: number): Value;
  /** The command is skipped, unless this throws. */
  onNotUnderstood(command: Command, problem: string): void;
}

/** These end a loop that never would, and a value that doubles in one. */
const MOST_TURNS = 200_000;
const MOST_LENGTH = 2 ** 24;

export class Interpreter {
  readonly #variables = new Map<string, Value>();
  #turns = 0;
  #depth = 0;

  constructor(private readonly host: Host) {}

  run(commands: readonly Command[]): void {
    for (const command of commands) {
      const depth = this.#depth;
      try {
        this.#evaluate(command);
      } catch (error) {
        if (!(error instanceof NotUnderstood)) throw error;
        this.#depth = depth;
        this.host.onNotUnderstood(command, error.message);
      }
    }
  }

  #evaluate({ words, lines }: Command): Value {
    if (++this.#depth > LIMITS.nesting) throw new NotUnderstood("commands are nested too deeply");
    const [first, ...values] = words.map((word) => this.#substitute(word));
    const name = textOf(first);
    const result = this.#builtIn(name, values, lines.slice(1)) ?? this.host.call(name, values, lines[0]);
    this.#depth--;
    return result;
  }

  #substitute(word: Word, asOperand = (value: Value): Value => value): Value {
    const values = word.map((part): Value => {
      if (typeof part === "string") return part;
      if ("script" in part) return asOperand(part.script.map((each) => this.#evaluate(each)).at(-1) ?? "");

      const name = textOf(this.#substitute(part.variable));
      const value = this.#lookUp(name);
      if (value === undefined) throw new NotUnderstood(`the variable ${quote(name)} has no value`);
      return asOperand(value);
    });
    return values.length === 1 ? values[0] : values.map(textOf).join("");
  }

  #lookUp(name: string): Value | undefined {
    const { environment } = this.host;
    const outside = /^(?:::)?env\((.*)\)$/.exec(name)?.[1];
    const given =
      outside !== undefined && Object.hasOwn(environment, outside) ? environment[outside] : undefined;
    return this.#variables.get(name.replace(/^::/, "")) ?? given;
  }

  #set(name: Value, value: Value): Value {
    if (value.length > MOST_LENGTH) throw new NotUnderstood("the value is too long");
    this.#variables.set(textOf(name).replace(/^::/, ""), value);
    return value;
  }

  #expression(value: Value): string {
    const asOperand = (each: Value): string =>
      /^[\w.+-]+$/.test(textOf(each)) ? textOf(each) : `{${textOf(each)}}`;
    return evaluateExpression(textOf(this.#substitute(new TclParser(textOf(value)).whole(), asOperand)));
  }

  #builtIn(name: string, values: readonly Value[], lines: readonly number[]): Value | undefined {
    const [first = "", second = ""] = values;
    const body = (at: number): Command[] => new TclParser(textOf(values[at] ?? ""), lines[at]).script();

    switch (name) {
      case "set":
        return values.length > 1
          ? this.#set(first, second)
          : this.#substitute([{ variable: [textOf(first)] }]);
      case "incr":
        return this.#set(
          first,
          String(numberOf(this.#lookUp(textOf(first)) ?? "0") + numberOf(second || "1")),
        );
      case "lappend":
        return this.#set(first, [this.#lookUp(textOf(first)) ?? "", ...values.slice(1)].flatMap(itemsOf));
      case "expr":
        return this.#expression(values.map(textOf).join(" "));
      case "info":
        return first === "exists" ? String(Number(this.#lookUp(textOf(second)) !== undefined)) : undefined;
      case "if":
        return this.#branch(values, body);
      case "foreach":
      case "foreach_in_collection":
        if (itemsOf(first).length !== 1 || values.length !== 3) return undefined;
        for (const item of itemsOf(second)) {
          this.#set(first, typeof item === "string" ? item : [item]);
          this.#turn(body(2));
        }
        return "";
      case "for":
        this.run(body(0));
        while (isTrue(this.#expression(second))) this.#turn([...body(3), ...body(2)]);
        return "";
      default:
        return onLists(name, values);
    }
  }

  #turn(commands: readonly Command[]): void {
    if (++this.#turns > MOST_TURNS)
      throw new NotUnderstood(`loops have turned more than ${MOST_TURNS} times`);
    this.run(commands);
  }

  #branch(values: readonly Value[], body: (at: number) => Command[]): Value {
    for (let at = 0; at < values.length; at += 2) {
      if (values[at] === "elseif") at++;
      const isTaken = values[at] === "else" || isTrue(this.#expression(values[at] ?? ""));
      if (values[at + 1] === "then") at++;
      if (!isTaken) continue;

      this.run(body(at + 1));
      break;
    }
    return "";
  }
}

function onLists(name: string, values: readonly Value[]): Value | undefined {
  const operands = values.filter((value) => !/^-(exact|inline|all|not|unique)$/.test(textOf(value)));
  const [first = "", second = "", third = ""] = operands;
  const indexOf = (value: Value): number => (value === "end" ? itemsOf(first).length - 1 : numberOf(value));
  const without = (list: Value, unwanted: Value): Item[] => {
    const names = new Set(itemsOf(unwanted).map(textOf));
    return itemsOf(list).filter((item) => !names.has(textOf(item)));
  };

  switch (name) {
    case "list":
    case "concat":
    case "add_to_collection":
      return operands.flatMap(itemsOf);
    case "llength":
    case "sizeof_collection":
      return String(itemsOf(first).length);
    case "lindex":
      return itemsOf(first).filter((_, at) => at === indexOf(second));
    case "lreplace": {
      const [from, to] = [indexOf(second), indexOf(third)];
      return itemsOf(first).toSpliced(
        Math.max(from, 0),
        to - Math.max(from, 0) + 1,
        ...operands.slice(3).flatMap(itemsOf),
      );
    }
    case "lsearch":
      if (["-inline", "-all", "-not"].every((option) => values.includes(option)))
        return without(first, second);
      if (values.some((value) => /^-(?!exact$)/.test(textOf(value)))) return undefined;
      return String(itemsOf(first).map(textOf).indexOf(textOf(second)));
    case "remove_from_collection":
    case "delete_from_list":
      return without(first, second);
    case "get_name":
    case "get_full_name":
    case "get_object_name":
      return itemsOf(first).map(textOf);
    default:
      return undefined;
  }
}
