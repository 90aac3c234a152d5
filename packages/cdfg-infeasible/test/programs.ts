// Random programs, each as VHDL text and as closures that run it. Nothing here comes from the analysis.
import type { Random } from "@atspeed/circuit";

const RANGES: Record<string, [number, number]> = { a: [-3, 4], b: [0, 5], x: [-4, 3], y: [1, 3] };
/** x and y have 24 states, so a loop that runs longer never ends. */
const MOST_ITERATIONS = 26;

type Values = Record<string, number>;
interface Machine {
  values: Values;
  /** The steps of the segment that is running. */
  steps: string[];
  seen: Set<string>;
  lines: Set<number>;
}
interface Term<T> {
  text: string;
  run(values: Values): T;
}
type Jump = { kind: string; label: string } | undefined;
type Code = (machine: Machine) => Jump;

const STOP = new Error("the simulation stops");
const stop = (): never => {
  throw STOP;
};
const OPERATORS: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b ? Math.trunc(a / b) : stop()),
  rem: (a, b) => (b ? a % b : stop()),
  mod: (a, b) => (b ? a - b * Math.floor(a / b) : stop()),
};
const RELATIONS: Record<string, (a: number, b: number) => boolean> = {
  "=": (a, b) => a === b,
  "/=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  ">=": (a, b) => a >= b,
};

export function randomProgram(random: Random, withLoops: boolean) {
  const pick = <T>(items: T[]) => items[random.below(items.length)];
  const range = (name: string) => `integer range ${RANGES[name].join(" to ")}`;
  const lines = [
    `entity e is port (a : in ${range("a")}; b : inout ${range("b")}); end; architecture r of e is`,
    "type table is array (0 to 3) of integer; constant rom : table := (2, -1, 0, 3);",
    "function halvings(n : integer) return integer is variable m : integer := n; variable k : integer := 0; begin",
    "for i in 1 to 3 loop if m < 1 then return k; end if; m := m / 2; k := k + 1; end loop; return -1; end;",
    `begin process (a, b) variable x : ${range("x")}; variable y : ${range("y")}; begin`,
  ];
  const emit = (text: string) => lines.push(text);

  function number(names: string[], depth: number): Term<number> {
    const kind = random.below(depth > 0 ? 9 : 3);
    const [name, value] = [pick(names), random.below(7) - 2];
    if (kind === 0) return { text: `(${value})`, run: () => value };
    if (kind < 3) return { text: name, run: (values) => values[name] };
    const left = number(names, depth - 1);
    if (kind === 3) return { text: `(abs ${left.text})`, run: (values) => Math.abs(left.run(values)) };
    if (kind === 4) return { text: `rom(${name})`, run: (values) => [2, -1, 0, 3][values[name]] ?? stop() };
    const halvings = (n: number) => (n < 1 ? 0 : n < 2 ? 1 : n < 4 ? 2 : -1);
    if (kind === 5) return { text: `halvings(${left.text})`, run: (values) => halvings(left.run(values)) };
    const [operator, right] = [pick(Object.keys(OPERATORS)), number(names, depth - 1)];
    return {
      text: `(${left.text} ${operator} ${right.text})`,
      run: (values) => OPERATORS[operator](left.run(values), right.run(values)),
    };
  }

  function condition(names: string[], mayJoin = true): Term<boolean> {
    if (mayJoin && random.below(3) === 0) {
      const [p, q, both] = [condition(names, false), condition(names, false), random.below(2)];
      return {
        text: `${p.text} ${both ? "and" : "or"} ${q.text}`,
        run: (v) => (both ? p.run(v) && q.run(v) : p.run(v) || q.run(v)),
      };
    }
    const [left, relation, right] = [number(names, 2), pick(Object.keys(RELATIONS)), number(names, 0)];
    return {
      text: `${left.text} ${relation} ${right.text}`,
      run: (v) => RELATIONS[relation](left.run(v), right.run(v)),
    };
  }

  const decide = (machine: Machine, line: number, holds: boolean) => (
    machine.steps.push(`${line}:${holds}`),
    holds
  );

  function sequence(names: string[], labels: string[], depth: number, length = 1 + random.below(2)): Code {
    const parts = Array.from({ length }, () => ({
      line: lines.length + 1,
      code: statement(names, labels, depth),
    }));
    return (machine) => {
      for (const { line, code } of parts) {
        machine.lines.add(line);
        const jump = code(machine);
        if (jump) return jump;
      }
    };
  }

  function statement(names: string[], labels: string[], depth: number): Code {
    const kind = pick(
      depth > 0 ? ["set", "if", "if", "case", ...(withLoops ? ["for", "while"] : [])] : ["set"],
    );
    if (labels.length > 0 && random.below(4) === 0) {
      const [jump, test] = [{ kind: pick(["exit", "next"]), label: pick(labels) }, condition(names)];
      const line = emit(`${jump.kind} ${jump.label} when ${test.text};`);
      return (machine) => (decide(machine, line, test.run(machine.values)) ? jump : undefined);
    }
    if (kind === "set") {
      const [name, value, wraps] = [pick(["x", "x", "y", "b"]), number(names, 2), random.below(4) > 0];
      const [min, max] = RANGES[name];
      emit(
        `${name} ${name === "b" ? "<=" : ":="} ${value.text}${wraps ? ` mod ${max - min + 1} + (${min})` : ""};`,
      );
      return ({ values }) => {
        const result = wraps ? OPERATORS.mod(value.run(values), max - min + 1) + min : value.run(values);
        if (result < min || result > max) stop();
        if (name !== "b") values[name] = result;
        return undefined;
      };
    }
    if (kind === "if") {
      const test = condition(names);
      const line = emit(`if ${test.text} then`);
      const yes = sequence(names, labels, depth - 1);
      emit("else");
      const no = sequence(names, labels, depth - 1, random.below(2));
      emit("end if;");
      return (machine) => (decide(machine, line, test.run(machine.values)) ? yes : no)(machine);
    }
    if (kind === "case") {
      const selector = number(names, 1);
      emit(`case ${selector.text} is`);
      const arms = ["0 | 3", "1 to 2", "others"].map((choice) => ({
        line: emit(`when ${choice} =>`),
        body: sequence(names, labels, depth - 1, 1),
      }));
      emit("end case;");
      return (machine) => {
        const { line, body } = arms[[0, 1, 1, 0][selector.run(machine.values)] ?? 2];
        decide(machine, line, true);
        return body(machine);
      };
    }
    const [label, counter] = [`l${lines.length}`, `i${lines.length}`];
    const [test, first, last, step] = [condition(names), number(names, 0), number(names, 0), pick([1, -1])];
    const scheme =
      kind === "while" ? test.text : `${counter} in ${first.text} ${step > 0 ? "to" : "downto"} ${last.text}`;
    const line = emit(`${label}: ${kind} ${scheme} loop`);
    const body = sequence(kind === "for" ? [...names, counter] : names, [...labels, label], depth - 1);
    emit("end loop;");
    return (machine) => {
      const { values, steps: outer } = machine;
      const [from, to] = [first.run(values), last.run(values)];
      for (let count = 0; count < MOST_ITERATIONS; count++) {
        machine.steps = [];
        values[counter] = from + step * count;
        const goesOn = decide(
          machine,
          line,
          kind === "while" ? test.run(values) : step * values[counter] <= step * to,
        );
        const jump = goesOn ? body(machine) : { kind: "exit", label };
        machine.seen.add(`${line}|${machine.steps.join()}`);
        if (!jump || (jump.kind === "next" && jump.label === label)) continue;
        machine.steps = outer;
        return jump.label === label ? undefined : jump;
      }
      return stop();
    };
  }

  const code = sequence(Object.keys(RANGES), [], 2, 3);
  emit("end process; end;");

  /** The paths, as `loop line|steps`, and the lines that run from these values. Those not given take all of theirs. */
  function execute(given: Values = {}) {
    const starts = Object.entries(RANGES).reduce<Values[]>(
      (all, [name, [min, max]]) =>
        name in given
          ? all
          : all.flatMap((values) =>
              Array.from({ length: max - min + 1 }, (_, at) => ({ ...values, [name]: min + at })),
            ),
      [{ ...given }],
    );
    const trace = { seen: new Set<string>(), lines: new Set<number>() };
    for (const values of starts) {
      const machine = { values, steps: [], ...trace };
      try {
        code(machine);
        trace.seen.add(`0|${machine.steps.join()}`);
      } catch (error) {
        if (error !== STOP) throw error;
      }
    }
    return trace;
  }
  return { text: lines.join("\n"), execute };
}
