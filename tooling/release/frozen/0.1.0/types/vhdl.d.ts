interface Span {
    readonly file?: string;
    readonly line: number;
    readonly endLine: number;
}
interface Origin {
    readonly file?: string;
    readonly line: number;
    readonly text: string;
}
interface Interval {
    readonly min: bigint;
    readonly max: bigint;
}
interface Variable extends Interval {
    readonly name: string;
    readonly role: "signal" | "variable" | "driver" | "temporary";
    readonly initial?: Interval;
    readonly literals?: readonly string[];
    readonly vector?: {
        readonly name: string;
        readonly length: number;
        readonly significance: number;
    };
}
type Operator = ("add" | "sub" | "mul" | "div" | "mod" | "rem") | ("equal" | "less" | "not" | "and" | "or" | "xor") | ("ite" | "bit" | "pack" | "within");
type Expression = Interval & ({
    readonly op: "constant";
} | {
    readonly op: "read";
    readonly variable: Variable;
} | {
    readonly op: Operator;
    readonly operands: readonly Expression[];
});
interface Write {
    readonly variable: Variable;
    readonly value: Expression;
}
type Action = 
{
    readonly kind: "assign";
    readonly writes: readonly Write[];
}
 | {
    readonly kind: "check";
    readonly condition: Expression;
    readonly origin: Origin;
}
 | {
    readonly kind: "havoc";
    readonly variables: readonly Variable[];
    readonly when: Expression;
}
 | {
    readonly kind: "operation";
    readonly name: string;
}
 | {
    readonly kind: "statement";
    readonly span: Span;
};
interface Arm {
    readonly condition: Expression;
    readonly origin: Origin;
    readonly body: readonly Statement[];
}
type Statement = Action
 | {
    readonly kind: "if";
    readonly arms: readonly (Arm & {
        readonly test: readonly Statement[];
    })[];
    readonly otherwise: readonly Statement[];
}
 | {
    readonly kind: "case";
    readonly arms: readonly Arm[];
}
 | {
    readonly kind: "loop";
    readonly id: number;
    readonly origin: Origin;
    readonly bound?: number;
    readonly body: readonly Statement[];
} | {
    readonly kind: "block";
    readonly id: number;
    readonly body: readonly Statement[];
}
 | {
    readonly kind: "leave";
    readonly id: number;
};
interface Process {
    readonly name: string;
    readonly file?: string;
    readonly line: number;
    readonly body: readonly Statement[];
}
interface Source {
    readonly file?: string;
    readonly text: string | Uint8Array;
}
interface VhdlOptions {
    readonly generics?: Readonly<Record<string, string>>;
    readonly top?: string;
    readonly twoValued?: boolean;
    readonly onWarning?: (message: string) => void;
}
declare function parseVhdl(sources: string | readonly Source[], options?: VhdlOptions): Process[];
declare function constant(value: bigint | number | boolean): Expression;
declare const FALSE: Expression;
declare const TRUE: Expression;
declare const isConstant: (term: Expression) => boolean;
declare const isFalse: (term: Expression) => boolean;
declare const isTrue: (term: Expression) => boolean;
declare function read(variable: Variable): Expression;
declare function add(a: Expression, b: Expression): Expression;
declare function sub(a: Expression, b: Expression): Expression;
declare function mul(a: Expression, b: Expression): Expression;
declare function div(a: Expression, b: Expression): Expression;
declare function rem(a: Expression, b: Expression): Expression;
declare function mod(a: Expression, b: Expression): Expression;
declare function abs(a: Expression): Expression;
declare function equal(a: Expression, b: Expression): Expression;
declare function less(a: Expression, b: Expression): Expression;
declare function between(value: Expression, low: Expression, high: Expression): Expression;
declare function inside(value: Expression, { min, max }: Interval): Expression;
declare function not(a: Expression): Expression;
declare function and(terms: readonly Expression[]): Expression;
declare function or(terms: readonly Expression[]): Expression;
declare function xor(a: Expression, b: Expression): Expression;
declare function ite(condition: Expression, then: Expression, otherwise: Expression): Expression;
declare function bit(value: Expression, index: number): Expression;
declare function pack(bits: readonly Expression[]): Expression;
declare function within(value: Expression, { min, max }: Interval): Expression;
declare function constantDifference(a: Expression, b: Expression): bigint | undefined;
declare const terms_FALSE: typeof FALSE;
declare const terms_TRUE: typeof TRUE;
declare const terms_abs: typeof abs;
declare const terms_add: typeof add;
declare const terms_and: typeof and;
declare const terms_between: typeof between;
declare const terms_bit: typeof bit;
declare const terms_constant: typeof constant;
declare const terms_constantDifference: typeof constantDifference;
declare const terms_div: typeof div;
declare const terms_equal: typeof equal;
declare const terms_inside: typeof inside;
declare const terms_isConstant: typeof isConstant;
declare const terms_isFalse: typeof isFalse;
declare const terms_isTrue: typeof isTrue;
declare const terms_ite: typeof ite;
declare const terms_less: typeof less;
declare const terms_mod: typeof mod;
declare const terms_mul: typeof mul;
declare const terms_not: typeof not;
declare const terms_or: typeof or;
declare const terms_pack: typeof pack;
declare const terms_read: typeof read;
declare const terms_rem: typeof rem;
declare const terms_sub: typeof sub;
declare const terms_within: typeof within;
declare const terms_xor: typeof xor;
declare namespace terms {
  export { terms_FALSE as FALSE, terms_TRUE as TRUE, terms_abs as abs, terms_add as add, terms_and as and, terms_between as between, terms_bit as bit, terms_constant as constant, terms_constantDifference as constantDifference, terms_div as div, terms_equal as equal, terms_inside as inside, terms_isConstant as isConstant, terms_isFalse as isFalse, terms_isTrue as isTrue, terms_ite as ite, terms_less as less, terms_mod as mod, terms_mul as mul, terms_not as not, terms_or as or, terms_pack as pack, terms_read as read, terms_rem as rem, terms_sub as sub, terms_within as within, terms_xor as xor };
}
export { type Action, type Arm, type Expression, type Interval, type Operator, type Origin, type Process, type Source, type Span, type Statement, type Variable, type VhdlOptions, type Write, parseVhdl, terms };
