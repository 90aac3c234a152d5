// Runs the tree of a process on numbers, and says what GHDL should print and which paths are taken.
import type { Call, Expression, Process, Statement, Variable } from "@atspeed/vhdl";
import { OPERATORS } from "../../src/operators.js";
import type { State } from "./program.js";

export class TreeRun {
  readonly lines: number[] = [];
  readonly functionLines = new Set<number>();
  /** `line of the loop|branches`, for the process (line 0) and each iteration. */
  readonly paths: string[] = [];
  /** Whether it met something that the tree only approximates. */
  isApproximate = false;
  readonly written = new Map<Variable, bigint>();
  private known = new Map<Expression, bigint>();

  constructor(
    process: Process,
    private readonly state: State,
  ) {
    this.segment(0, process.body);
  }

  /** The final value of a variable, as GHDL's 'image gives it element by element. */
  image(name: string) {
    const start = this.state[name];
    const cells = start.startsWith('"') ? [...start.slice(1, -1)].map((cell) => `'${cell}'`) : [start];
    for (const [{ vector, literals, role, name: own }, value] of this.written) {
      if (role !== "variable" || (vector?.name ?? own) !== name) continue;
      cells[cells.length - 1 - (vector?.significance ?? 0)] = literals?.[Number(value)] ?? String(value);
    }
    return cells.join("");
  }

  private segment(line: number, body: readonly Statement[]) {
    const branches: string[] = [];
    const left = this.all(body, branches);
    this.paths.push(`${line}|${branches.join()}`);
    return left;
  }

  /** The id of what is left, if anything is. */
  private all(statements: readonly Statement[], branches: string[]): number | undefined {
    for (const statement of statements) {
      const left = this.one(statement, branches);
      if (left !== undefined) return left;
    }
  }

  private one(statement: Statement, branches: string[]): number | undefined {
    switch (statement.kind) {
      case "statement":
        return void this.lines.push(statement.span.line);
      case "operation":
        return void (statement.call && this.follow(statement.call));
      case "check":
        if (!this.value(statement.condition) && !this.isApproximate)
          throw new Error(`line ${statement.origin.line}: not so that ${statement.origin.text}`);
        return;
      case "havoc":
        this.isApproximate ||= this.value(statement.when) === 1n;
        return;
      case "assign": {
        const values = statement.writes.map(({ value }) => this.value(value));
        statement.writes.forEach(({ variable }, index) => this.written.set(variable, values[index]));
        this.known = new Map();
        return;
      }
      case "if":
        for (const { test, condition, origin, body } of statement.arms) {
          this.all(test, branches);
          const holds = this.value(condition) === 1n;
          branches.push(`${origin.line}:${holds}`);
          if (holds) return this.all(body, branches);
        }
        return this.all(statement.otherwise, branches);
      case "case": {
        const arm = statement.arms.find(({ condition }) => this.value(condition)) ?? statement.arms.at(-1)!;
        branches.push(`${arm.origin.line}:true`);
        return this.all(arm.body, branches);
      }
      case "leave":
        return statement.id;
      default: {
        let left = statement.kind === "block" ? this.all(statement.body, branches) : undefined;
        while (statement.kind === "loop" && left === undefined)
          left = this.segment(statement.origin.line, statement.body);
        return left === statement.id ? undefined : left;
      }
    }
  }

  private follow({ steps }: Call) {
    for (const { span, call } of steps.filter(({ when }) => this.value(when))) {
      if (span) this.functionLines.add(span.line);
      if (call) this.follow(call);
    }
  }

  private start({ name, vector, literals, min }: Variable) {
    const text = this.state[vector?.name ?? name];
    if (text === undefined) return min;
    const literal = vector ? `'${text[vector.length - vector.significance]}'` : text;
    return BigInt(literals?.indexOf(literal) ?? literal);
  }

  private value(term: Expression): bigint {
    if (term.op === "constant") return term.min;
    if (term.op === "read") return this.written.get(term.variable) ?? this.start(term.variable);
    if (!this.known.has(term))
      this.known.set(term, OPERATORS[term.op](term.operands.map((operand) => this.value(operand))));
    return this.known.get(term)!;
  }
}
