declare class NodeLimitError extends Error {
    readonly maxNodes: number;
    readonly name = "NodeLimitError";
    constructor(maxNodes: number);
}
interface DiagramOptions {
    readonly maxNodes?: number;
}
declare abstract class NodeTable {
    maxNodes: number;
    protected nodes: Int32Array<ArrayBuffer>;
    private buckets;
    private used;
    private marks;
    constructor({ maxNodes }?: DiagramOptions);
    abstract node(variable: number, low: number, high: number): number;
    get size(): number;
    variable(node: number): number;
    low(node: number): number;
    high(node: number): number;
    reachable(root: number): Int32Array;
    export(root: number): Int32Array;
    import(data: Int32Array): number;
    compact(roots: ArrayLike<number>): number[];
    protected unique(variable: number, low: number, high: number): number;
    private grow;
    private rehash;
    private number;
}
declare abstract class Machine extends NodeTable {
    private cache;
    private steps;
    private stepEnd;
    private misses;
    private readonly values;
    protected abstract solve(a: number, b: number, c: number): number;
    compact(roots: ArrayLike<number>): number[];
    protected run(first: number, second: number, third: number): number;
    protected cached(a: number, b: number, c: number): number;
    protected call(a: number, b: number, c: number): number;
    protected combine(operation: number): number;
    protected remember(a: number, b: number, c: number): number;
    protected build(variable: number, a: number, b: number, c: number): number;
    private schedule;
    private store;
    private resizeCache;
}
declare class Bdd extends Machine {
    static readonly FALSE: number;
    static readonly TRUE: number;
    node(variable: number, low: number, high: number): number;
    literal(variable: number, value?: boolean): number;
    ite(condition: number, then: number, otherwise: number): number;
    not(f: number): number;
    and(f: number, g: number): number;
    or(f: number, g: number): number;
    xor(f: number, g: number): number;
    exists(f: number, variables: Iterable<number>): number;
    forAll(f: number, variables: Iterable<number>): number;
    restrict(f: number, variable: number, value: boolean): number;
    compose(f: number, replacements: ReadonlyMap<number, number>): number;
    evaluate(f: number, valueOf: (variable: number) => boolean): boolean;
    satisfy(f: number): Map<number, boolean> | undefined;
    support(f: number): number[];
    count(f: number, variableCount: number): bigint;
    protected solve(a: number, b: number, c: number): number;
    private solveIte;
    private solveXor;
    private solveExists;
    private solveRestrict;
    private branch;
}
declare class Zdd extends Machine {
    static readonly EMPTY: number;
    static readonly UNIT: number;
    node(variable: number, low: number, high: number): number;
    single(variables: Iterable<number>): number;
    union(a: number, b: number): number;
    intersection(a: number, b: number): number;
    difference(a: number, b: number): number;
    join(a: number, b: number): number;
    withoutSupersets(a: number, b: number): number;
    minimal(family: number): number;
    without(family: number, variable: number): number;
    containing(family: number, variable: number): number;
    quotient(family: number, variable: number): number;
    toggle(family: number, variable: number): number;
    has(family: number, variables: Iterable<number>): boolean;
    count(family: number): bigint;
    sets(family: number): Generator<number[], void>;
    protected solve(a: number, b: number, operation: number): number;
    private solveBoolean;
    private solveJoin;
    private solveNoSupersets;
    private solveMinimal;
    private solveVariable;
    private split;
}
export { Bdd, type DiagramOptions, NodeLimitError, Zdd };
