import type { Answer, Solver } from "@atspeed/sat";
import type { ConeGraph, Step } from "./cone-graph.js";
import { RouteWitnesses } from "./route-witnesses.js";
import type { WitnessPool } from "./witness-pool.js";

/** Builds a set of faults from the sources up. 0 is the empty set. */
export interface Recorder {
  launch(state: number): number;
  /** `siblings`, and the faults of `below` extended by this edge. A state's edges come in order. */
  join(siblings: number, edge: number, below: number): number;
}

/** Why `advance` returned. */
type Pause = "done" | "spent" | "hard";

const EASY = { conflicts: 500 };
/** Simulating this many variables takes as long as one tick of the solver. */
const VARIABLES_PER_TICK = 16;
/** After this many edges in a row without a witness, the route itself is put to the solver. */
const BLIND_EDGES = 64;

/**
 * Decides every fault that continues a route through a cone graph, depth first, so that the work on a route
 * is shared by all those faults. Each edge is settled by the cheapest means that can:
 *
 * 1. A witness in the pool meets the route so far: go on, without the solver.
 * 2. Unit propagation refutes the route: cut every fault that continues it.
 * 3. The route is a whole fault: guess a witness by simulation, or else search. A model refills the pool, and
 *    a refutation cuts the route where it first fails.
 */
export class ConeWalk {
  private readonly witnesses: RouteWitnesses;
  private readonly simulationTicks: number;
  private route: readonly Step[] = [];
  private depth = 0;
  /** The solver's assumptions begin with those of the route up to this level. */
  private assumed = 0;
  private visits = 0;
  private blindEdges = 0;
  // Per level:
  private readonly edgeIn: Int32Array;
  private readonly nextEdge: Int32Array;
  private readonly endEdge: Int32Array;
  private readonly sets: Int32Array;
  private readonly solverDepth: Int32Array;

  constructor(
    private readonly graph: ConeGraph,
    private readonly solver: Solver,
    pool: WitnessPool,
    private readonly recorder: Recorder,
  ) {
    this.simulationTicks = Math.ceil(solver.variableCount / VARIABLES_PER_TICK);
    const levels = graph.places.length + 1;
    this.edgeIn = new Int32Array(levels);
    this.nextEdge = new Int32Array(levels);
    this.endEdge = new Int32Array(levels);
    this.sets = new Int32Array(levels);
    this.solverDepth = new Int32Array(levels);
    this.witnesses = new RouteWitnesses(graph, pool, this.edgeIn);
  }

  /** After "done" or `abandon`: the testable faults found, as the recorder's set. */
  get found(): number {
    return this.sets[0];
  }

  /** The work done on this cone beside the solver's, in its ticks. */
  get ticks(): number {
    return this.visits + this.witnesses.simulations * this.simulationTicks;
  }

  /** Begins a walk of the faults that continue this route. */
  start(route: readonly Step[]): void {
    this.route = route;
    this.assumed = this.depth = 0;
    this.open(0);
  }

  /** Walks on until its ticks and the solver's add up to `until`, or a fault needs `settle`. */
  advance(until: number): Pause {
    const { nextEdge, endEdge, edgeIn, witnesses, solver } = this;
    const { targets, isLaunch } = this.graph;
    for (;;) {
      const { depth } = this;
      if (nextEdge[depth] === endEdge[depth]) {
        if (depth === 0) return "done";
        this.close();
        continue;
      }
      // At least one edge past the route is taken, so that what is handed back is always smaller.
      if (depth > this.route.length && this.ticks + solver.ticks >= until) return "spent";
      this.visits++;
      const edge = (edgeIn[depth + 1] = nextEdge[depth]++);
      const isWhole = isLaunch[targets[edge]] === 1;
      if (this.assumed > depth) this.assumed = depth;
      const answer = witnesses.follow(depth + 1) ? "sat" : this.ask(depth + 1, isWhole);
      if (answer === "unsat") {
        this.cut();
      } else if (!isWhole) {
        this.depth++;
        this.open(targets[edge]);
      } else if (answer === "sat") {
        this.record();
      } else {
        return "hard";
      }
    }
  }

  /** After "hard": the route of the fault that the solver's assumptions describe. */
  hardRoute(): Step[] {
    return this.routeTo(this.depth + 1);
  }

  /** After "hard": takes the solver's answer for that fault. */
  settle(answer: Answer): void {
    if (answer === "unsat") this.cut();
    if (answer !== "sat") return;
    this.witnesses.addModel(this.depth + 1);
    this.record();
  }

  /** After "spent": ends the walk, and returns the routes that it has not entered. */
  abandon(): Step[][] {
    const routes: Step[][] = [];
    for (;;) {
      for (let edge = this.nextEdge[this.depth]; edge < this.endEdge[this.depth]; edge++) {
        routes.push([...this.routeTo(this.depth), this.graph.steps[edge]]);
      }
      if (this.depth === 0) return routes;
      this.close();
    }
  }

  private ask(level: number, isWhole: boolean): Answer {
    const { solver, witnesses } = this;
    this.assumeRoute(level);
    if (!solver.propagate()) return "unsat";
    if (!isWhole && ++this.blindEdges < BLIND_EDGES) return "unknown";
    this.blindEdges = 0;
    if (witnesses.guess(level)) return "sat";
    const answer = solver.solve(undefined, EASY);
    if (answer === "sat") witnesses.addModel(level);
    return answer;
  }

  private assumeRoute(level: number): void {
    const { solver, solverDepth, edgeIn } = this;
    const { firstLiteral, literals } = this.graph;
    solver.retractTo(solverDepth[this.assumed]);
    while (this.assumed < level) {
      const edge = edgeIn[++this.assumed];
      for (let at = firstLiteral[edge]; at < firstLiteral[edge + 1]; at++) solver.assume(literals[at]);
      solverDepth[this.assumed] = solver.depth;
    }
  }

  /** Ends every level whose route already holds the assumptions that the solver has just refuted. */
  private cut(): void {
    const { refutedDepth } = this.solver;
    for (let level = this.depth; level >= 0 && this.solverDepth[level] >= refutedDepth; level--) {
      this.nextEdge[level] = this.endEdge[level];
    }
  }

  private routeTo(level: number): Step[] {
    return Array.from(this.edgeIn.subarray(1, level + 1), (edge) => this.graph.steps[edge]);
  }

  /** Sets up the current level. Along the route on which the walk started, it has that one edge only. */
  private open(state: number): void {
    const { firstEdge, steps } = this.graph;
    const { depth, route } = this;
    let next = firstEdge[state];
    let end = firstEdge[state + 1];
    if (depth < route.length) {
      while (next < end && steps[next] !== route[depth]) next++;
      end = Math.min(end, next + 1);
    }
    this.sets[depth] = 0;
    this.nextEdge[depth] = next;
    this.endEdge[depth] = end;
  }

  private close(): void {
    const { sets } = this;
    const level = this.depth--;
    if (sets[level] !== 0)
      sets[level - 1] = this.recorder.join(sets[level - 1], this.edgeIn[level], sets[level]);
  }

  private record(): void {
    const edge = this.edgeIn[this.depth + 1];
    const launch = this.recorder.launch(this.graph.targets[edge]);
    this.sets[this.depth] = this.recorder.join(this.sets[this.depth], edge, launch);
  }
}
