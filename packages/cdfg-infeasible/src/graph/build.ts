import type { Action, Process, Statement } from "@atspeed/vhdl";
import type { Cdfg, Edge, Graph, Loop } from "./cdfg.js";

type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

interface DraftBlock {
  actions: Action[];
  loop?: Loop;
  edges: Draft<Edge>[];
}

/** The graph of a process, with a sub-graph for each loop. */
export function buildCdfg({ body, ...head }: Process): Cdfg {
  return { ...head, graph: new GraphBuilder().build(body) };
}

class GraphBuilder {
  /** Per exit of this graph, the id of the statement that it leaves. */
  readonly exits: number[] = [];
  private readonly blocks: DraftBlock[] = [];
  private current: DraftBlock | undefined;
  /** While there is no current block: the edges that lead to the next one. */
  private dangling: Draft<Edge>[] = [];
  private readonly leavers = new Map<number, Draft<Edge>[]>();

  build(statements: readonly Statement[]): Graph {
    this.open();
    this.addAll(statements);
    this.close();
    return { blocks: this.blocks };
  }

  private open(): DraftBlock {
    if (this.current) return this.current;
    for (const edge of this.dangling.splice(0)) edge.to = this.blocks.length;
    this.current = { actions: [], edges: [] };
    this.blocks.push(this.current);
    return this.current;
  }

  private branch(edges: Draft<Edge>[]): Draft<Edge>[] {
    this.open().edges = edges;
    this.current = undefined;
    return edges;
  }

  /** Takes the edges that lead on from here. */
  private close(): Draft<Edge>[] {
    return this.current ? this.branch([{}]) : this.dangling.splice(0);
  }

  private addArm(edge: Draft<Edge>, body: readonly Statement[]): Draft<Edge>[] {
    this.dangling = [edge];
    this.addAll(body);
    return this.close();
  }

  private addAll(statements: readonly Statement[]): void {
    for (const statement of statements) this.add(statement);
  }

  private add(statement: Statement): void {
    switch (statement.kind) {
      case "if": {
        const ends = statement.arms.flatMap(({ test, condition, origin, body }) => {
          this.addAll(test);
          const [yes, no] = this.branch([
            { condition, step: { ...origin, holds: true } },
            { step: { ...origin, holds: false } },
          ]);
          const end = this.addArm(yes, body);
          this.dangling = [no];
          return end;
        });
        this.addAll(statement.otherwise);
        this.dangling = [...ends, ...this.close()];
        return;
      }
      case "case": {
        const edges = this.branch(
          statement.arms.map(({ condition, origin }) => ({ condition, step: { ...origin, holds: true } })),
        );
        this.dangling = edges.flatMap((edge, arm) => this.addArm(edge, statement.arms[arm].body));
        return;
      }
      case "block": {
        const leavers: Draft<Edge>[] = [];
        this.leavers.set(statement.id, leavers);
        this.addAll(statement.body);
        if (leavers.length > 0) this.dangling = [...leavers, ...this.close()];
        return;
      }
      case "loop":
        return this.addLoop(statement);
      case "leave":
        return this.leave(statement.id, this.close());
      default:
        this.open().actions.push(statement);
    }
  }

  private addLoop({ id, origin, bound, body }: Statement & { kind: "loop" }): void {
    const inner = new GraphBuilder();
    this.open().loop = { origin, bound, body: inner.build(body) };
    const edges = this.branch(
      inner.exits.map((left) => {
        const text = `${origin.text} ${left === id ? "ends" : "is left for an enclosing statement"}`;
        return { step: { ...origin, text, holds: true } };
      }),
    );
    edges.forEach((edge, exit) =>
      inner.exits[exit] === id ? this.dangling.push(edge) : this.leave(inner.exits[exit], [edge]),
    );
  }

  private leave(id: number, edges: Draft<Edge>[]): void {
    const leavers = this.leavers.get(id);
    for (const edge of edges) {
      if (leavers) leavers.push(edge);
      else edge.exit = this.exits.includes(id) ? this.exits.indexOf(id) : this.exits.push(id) - 1;
    }
  }
}
