declare const FALSE = 0;
declare const TRUE = 1;
declare function not(literal: number): number;
declare class GateGraph {
    variableCount: number;
    private table;
    private steps;
    input(): number;
    and(literals: ArrayLike<number>): number;
    or(literals: ArrayLike<number>): number;
    xor(a: number, b: number): number;
    simulate(words: Int32Array, offset?: number): void;
    clear(): void;
    private compile;
    private stage;
    private conjoin;
    private intern;
    private append;
    private hash;
    private rehash;
}
type Answer = "sat" | "unsat" | "unknown";
interface Budget {
    readonly conflicts?: number;
}
declare class Solver extends GateGraph {
    private readonly search;
    private outsideCore;
    get depth(): number;
    get refutedDepth(): number;
    get ticks(): number;
    addClause(literals: ArrayLike<number>): void;
    addLemma(a: number, b: number): void;
    assume(literal: number): void;
    retractTo(depth: number): void;
    assumeOnly(literals: ArrayLike<number>, count?: number): void;
    implied(): Int32Array;
    propagate(): boolean;
    isImplied(literal: number): boolean;
    solve(assumptions?: ArrayLike<number>, budget?: Budget): Answer;
    solveHard(assumptions?: ArrayLike<number>, budget?: Budget): Promise<Answer>;
    cube(): number[];
    value(literal: number): boolean | undefined;
    failedAssumptions(): number[];
    clear(): void;
}
export { type Answer, type Budget, FALSE, Solver, TRUE, not };
