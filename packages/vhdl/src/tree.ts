// The typed tree of a process. Composite objects are split into scalars, and every scalar is an integer in a
// range: an enumeration value is its position, false is 0 and true is 1.

/** Lines count from 1, and both ends are included. */
export interface Span {
  readonly file?: string;
  readonly line: number;
  readonly endLine: number;
}

/** A piece of source, as it is shown to the user. */
export interface Origin {
  readonly file?: string;
  readonly line: number;
  readonly text: string;
}

export interface Interval {
  readonly min: bigint;
  readonly max: bigint;
}

/** One scalar. Variables are told apart by identity, and start with any value of their range. */
export interface Variable extends Interval {
  /** As the source would name it: `state`, `queue(3)`, `clock'event`. */
  readonly name: string;
  /** A driver holds a signal's next value. A temporary is always written before it is read. */
  readonly role: "signal" | "variable" | "driver" | "temporary";
  /** A narrower range for the value that it starts with. */
  readonly initial?: Interval;
  /** For an enumeration, the literal at each position. */
  readonly literals?: readonly string[];
  /** For an element of a vector: the vector, and the element's distance from its right end. */
  readonly vector?: { readonly name: string; readonly length: number; readonly significance: number };
}

/**
 * Arithmetic is on unbounded integers. `div` and `rem` truncate, and `mod` has the sign of the divisor.
 * `pack` reads its operands as the bits of an unsigned number, lowest first; `bit` takes bit number operand 1,
 * a constant, of a two's complement number. `within` is its operand, which a check has shown to be in range.
 */
export type Operator =
  | ("add" | "sub" | "mul" | "div" | "mod" | "rem")
  | ("equal" | "less" | "not" | "and" | "or" | "xor")
  | ("ite" | "bit" | "pack" | "within");

/** The interval holds every value that the expression can take; a constant's is its value. Nodes may be shared. */
export type Expression = Interval &
  (
    | { readonly op: "constant" }
    | { readonly op: "read"; readonly variable: Variable }
    | { readonly op: Operator; readonly operands: readonly Expression[] }
  );

export interface Write {
  readonly variable: Variable;
  readonly value: Expression;
}

/** What a function does when it is called. Its branches are no part of a path. */
export interface Call {
  /** All statements of the function. Those that no step names do not run in this call. */
  readonly statements: readonly Span[];
  /** A graph in topological order, which ends with its last step. */
  readonly steps: readonly CallStep[];
}

/** The start of a statement, an operation, or only a meeting of branches. */
export interface CallStep {
  /** The steps of which one comes just before. None for a first step. */
  readonly after: readonly number[];
  /** When it runs, in the state of the process at the call. */
  readonly when: Expression;
  readonly span?: Span;
  readonly name?: string;
  readonly call?: Call;
}

export type Action =
  /** All values are computed before any is stored. */
  | { readonly kind: "assign"; readonly writes: readonly Write[] }
  /** A run goes on only if the condition holds. */
  | { readonly kind: "check"; readonly condition: Expression; readonly origin: Origin }
  /** The variables take any values. Where `when` holds, this admits runs that the source does not. */
  | {
      readonly kind: "havoc";
      readonly variables: readonly Variable[];
      readonly when: Expression;
      /** Nothing else is approximated, so this is exact unless a condition or a check depends on the variables. */
      readonly onlyValues?: boolean;
      /** The values come from outside, and a witness lists them with these words after their names. */
      readonly asInputs?: string;
    }
  /** An operation of the source, which has a cost and no effect. It is skipped unless `when` holds. */
  | {
      readonly kind: "operation";
      /** Empty where only the steps of `call` cost anything. */
      readonly name: string;
      readonly when?: Expression;
      readonly call?: Call;
    }
  /** A statement of the source starts here. */
  | { readonly kind: "statement"; readonly span: Span };

export interface Arm {
  readonly condition: Expression;
  readonly origin: Origin;
  readonly body: readonly Statement[];
}

export type Statement =
  | Action
  /** `test` runs before its arm's condition is looked at. */
  | {
      readonly kind: "if";
      readonly arms: readonly (Arm & { readonly test: readonly Statement[] })[];
      readonly otherwise: readonly Statement[];
    }
  /** The last arm is taken if no other is. */
  | { readonly kind: "case"; readonly arms: readonly Arm[] }
  /** Repeats its body until a `leave` ends it, at most `bound` times. */
  | {
      readonly kind: "loop";
      readonly id: number;
      readonly origin: Origin;
      readonly bound?: number;
      readonly body: readonly Statement[];
    }
  | { readonly kind: "block"; readonly id: number; readonly body: readonly Statement[] }
  /** Goes on after the enclosing loop or block with this id. */
  | { readonly kind: "leave"; readonly id: number };

export interface Process {
  /** `entity.label`, or `entity.line12` for a process without a label. */
  readonly name: string;
  readonly file?: string;
  readonly line: number;
  readonly body: readonly Statement[];
  /** Statements that run, or may run, outside all bodies: for a constant, in an assertion, from unmodelled code. */
  readonly runElsewhere?: readonly Span[];
}
