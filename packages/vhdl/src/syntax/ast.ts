// The source as it was written. Names are in lower case, unless they are called a spelling.
import type { Span } from "../tree.js";

export interface At {
  readonly file?: string;
  readonly line: number;
}

export type Node = { readonly at: At } & (
  | { kind: "name"; name: string }
  | { kind: "integer"; value: bigint }
  | { kind: "real"; value: number }
  | { kind: "physical"; amount: Node; unit: Node }
  | { kind: "string"; value: string }
  | { kind: "operator"; operator: string; operands: Node[] }
  /** A call, an index, a slice, a conversion or an index constraint: only the declarations tell. */
  | { kind: "apply"; prefix: Node; items: Association[] }
  | { kind: "select"; prefix: Node; name: string }
  | { kind: "attribute"; prefix: Node; name: string }
  | { kind: "qualified"; prefix: Node; operand: Node }
  | { kind: "aggregate"; items: Association[] }
  | { kind: "range"; left: Node; right: Node; descending: boolean }
  /** `mark range ...`, or `mark range <>` without a range. */
  | { kind: "constrained"; mark: Node; range?: Node }
  | { kind: "others" }
  | { kind: "open" }
  | { kind: "unsupported"; construct: string; operand?: Node }
);

export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;

export interface Association {
  readonly choices: Node[];
  readonly value: Node;
}

export interface Condition {
  readonly node: Node;
  readonly text: string;
  readonly at: At;
}

export interface Alternative {
  readonly choices: Node[];
  readonly text: string;
  readonly at: At;
  readonly body: Sequential[];
}

export type SequentialForm =
  | { kind: "assign"; target: Node; values: Node[]; signal: boolean; delays: Node[] }
  | { kind: "if"; arms: { condition: Condition; body: Sequential[] }[]; otherwise: Sequential[] }
  | { kind: "case"; selector: Condition; alternatives: Alternative[]; isMatching: boolean }
  | { kind: "loop"; label?: string; while?: Condition; for?: Iteration; body: Sequential[] }
  | { kind: "exit" | "next"; label?: string; condition?: Condition }
  | { kind: "return"; value?: Node }
  | { kind: "wait"; until?: Condition; timeout?: Node }
  | { kind: "call"; call: Node }
  /** Also an assertion or a report, of which only the names and operators are kept. */
  | { kind: "null"; mentions?: string[] };

export type Sequential = SequentialForm & { readonly at: Span };

export interface Iteration {
  readonly name: string;
  readonly range: Condition;
}

export interface ObjectDeclaration {
  readonly kind: "object";
  readonly at: At;
  readonly class: string;
  readonly mode: string;
  readonly name: string;
  readonly spelling: string;
  readonly subtype: Node;
  readonly initial?: Node;
}

export interface Subprogram {
  readonly kind: "subprogram";
  readonly at: At;
  readonly name: string;
  readonly parameters: ObjectDeclaration[];
  readonly returns?: Node;
  readonly isImpure: boolean;
  readonly body?: Body;
}

export interface Body {
  readonly declarations: Declaration[];
  readonly statements: Sequential[];
}

/** A generic that is no constant. `initial` names the subprogram that stands for it by default. */
export interface FormalGeneric {
  readonly kind: "formal";
  readonly at: At;
  readonly class: "type" | "subprogram" | "package";
  readonly name: string;
  readonly spelling: string;
  readonly initial?: Node;
}

export type Generic = ObjectDeclaration | FormalGeneric;

export interface Header {
  readonly generics: Generic[];
  readonly ports: ObjectDeclaration[];
}

export interface Maps {
  readonly genericMap?: Association[];
  readonly portMap?: Association[];
}

/** What an instance or a binding names. Without a keyword it may also be a procedure. */
export interface Aspect extends Maps {
  readonly keyword?: string;
  readonly unit: Node;
}

/** `for labels : component use ...`, where the labels may be `all` or `others`. `name` is the component's. */
export interface Binding {
  readonly kind: "binding";
  readonly at: At;
  readonly name: string;
  readonly labels: string[];
  readonly aspect: Aspect;
}

export type Package = { readonly at: At; readonly name: string } & (
  | { kind: "package"; generics: Generic[]; genericMap?: Association[]; declarations: Declaration[] }
  | { kind: "package body"; declarations: Declaration[] }
  | { kind: "package instance"; template: Node; genericMap?: Association[] }
);

export type Declaration =
  | ObjectDeclaration
  | Subprogram
  | Binding
  | Package
  | ({ readonly at: At; readonly name: string } & (
      | { kind: "enumeration"; literals: string[] }
      /** An integer, floating or physical type. The first unit has no value. */
      | { kind: "number"; range: Node; units: { name: string; value?: Node }[] }
      | { kind: "array"; indexes: Node[]; element: Node }
      | { kind: "record"; fields: ObjectDeclaration[] }
      | { kind: "subtype"; subtype: Node }
      | { kind: "alias"; subtype?: Node; target: Node; signature?: Signature }
      | { kind: "use" | "context"; path: string[] }
      | { kind: "library" }
      /** Says that the subprograms of this name are written in another language, whatever their bodies hold. */
      | { kind: "foreign" }
      | ({ kind: "component" } & Header)
      /** `parts` is whatever syntax it holds, which may name subprograms. */
      | { kind: "unsupported"; construct: string; parts?: unknown; isOverloadable?: boolean }
    ));

export interface Signature {
  readonly parameters: Node[];
  readonly returns?: Node;
}

export interface Region {
  readonly declarations: Declaration[];
  readonly statements: Concurrent[];
}

/** One alternative of an `if` or `case` generate. An `else` has neither a condition nor choices. */
export interface GenerateArm extends Region {
  readonly condition?: Node;
  readonly choices?: Node[];
}

export type Concurrent = { readonly at: At; readonly label?: string } &
  /** A plain one is an assignment without a condition. */
  (
    | ({ kind: "process"; isPlain?: boolean; mayWait: boolean } & Body)
    | ({ kind: "block"; guard?: Node } & Header & Maps & Region)
    | ({ kind: "for"; iteration: Iteration } & Region)
    | { kind: "choice"; selector?: Node; arms: GenerateArm[] }
    | ({ kind: "instance" } & Aspect)
    /** An assertion or a PSL directive. */
    | { kind: "null"; mentions: string[] }
  );

export type UnitForm = { readonly at: At; readonly name: string } & (
  | ({ kind: "entity"; spelling: string } & Header & Region)
  | ({ kind: "architecture"; spelling: string; entity: string } & Region)
  | { kind: "configuration"; entity: string; bindings: Binding[] }
  | { kind: "context"; declarations: Declaration[] }
  | Package
);

/** A unit without a library is found in any. */
export type Unit = UnitForm & { readonly context: Declaration[]; readonly library?: string };

export type UnitOf<Kind extends Unit["kind"]> = Unit & { kind: Kind };
