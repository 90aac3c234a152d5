// The source as it was written. Names are in lower case, unless they are called a spelling.
import type { Span } from "../tree.js";

export interface At {
  readonly file?: string;
  readonly line: number;
}

export type Node = { readonly at: At } & (
  | { kind: "name"; name: string }
  | { kind: "integer"; value: bigint }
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
  | { kind: "unsupported"; construct: string }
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
  | { kind: "assign"; target: Node; values: Node[]; signal: boolean }
  | { kind: "if"; arms: { condition: Condition; body: Sequential[] }[]; otherwise: Sequential[] }
  | { kind: "case"; selector: Condition; alternatives: Alternative[] }
  | { kind: "loop"; label?: string; while?: Condition; for?: Iteration; body: Sequential[] }
  | { kind: "exit" | "next"; label?: string; condition?: Condition }
  | { kind: "return"; value?: Node }
  | { kind: "wait"; until?: Condition; timeout: boolean }
  | { kind: "call"; call: Node }
  | { kind: "null" };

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
  readonly body?: Body;
}

export interface Body {
  readonly declarations: Declaration[];
  readonly statements: Sequential[];
}

export type Declaration =
  | ObjectDeclaration
  | Subprogram
  | ({ readonly at: At; readonly name: string } & (
      | { kind: "enumeration"; literals: string[] }
      | { kind: "integer"; range: Node }
      | { kind: "array"; indexes: Node[]; element: Node }
      | { kind: "record"; fields: ObjectDeclaration[] }
      | { kind: "subtype"; subtype: Node }
      | { kind: "alias"; subtype?: Node; target: Node }
      | { kind: "use"; path: string[] }
      | { kind: "unsupported"; construct: string }
    ));

export interface Region {
  readonly declarations: Declaration[];
  readonly statements: Concurrent[];
}

export type Concurrent = { readonly at: At; readonly label?: string } & (
  | ({ kind: "process" } & Body)
  | ({ kind: "block"; for?: Iteration; if?: Node } & Region)
  | { kind: "instance"; call?: Node }
);

export type Unit = { readonly at: At; readonly name: string; readonly spelling: string } & Region &
  (
    | { kind: "entity"; generics: ObjectDeclaration[]; context: Declaration[] }
    | { kind: "architecture"; entity: string }
    | { kind: "package" | "package body"; context: Declaration[] }
  );
