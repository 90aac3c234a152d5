import { type Block, type Cdfg, type Graph, targetOf } from "./cdfg.js";

function quoted(text: string): string {
  return `"${text
    .replace(/[\\"]/g, "\\$&")
    .replaceAll("&", "&amp;")
    .replace(/\p{Cc}/gu, " ")}"`;
}

function describe({ actions, loop }: Block, index: number): string {
  const lines = actions.flatMap((action) => (action.kind === "statement" ? [action.span.line] : []));
  const range = [...new Set([lines[0], lines.at(-1)])].join("-");
  return [`B${index}`, range && `line ${range}`, loop?.origin.text].filter(Boolean).join(", ");
}

function draw(graph: Graph, name: string, title: string, isLoop: boolean): string[] {
  const ends = new Map<number, string>();
  const lines = graph.blocks.flatMap((block, index) => {
    const node = `${name}_${index}`;
    const edges = block.edges.map((edge) => {
      const { step, to, exit } = edge;
      const target = targetOf(graph, edge);
      if (to === undefined) ends.set(target, exit !== undefined ? "leave" : isLoop ? "repeat" : "end");
      const label = step ? ` [label=${quoted(step.holds ? step.text : `not (${step.text})`)}]` : "";
      return `${node} -> ${name}_${target}${label};`;
    });
    const { loop } = block;
    const inner = loop
      ? [
          ...draw(loop.body, node, `${loop.origin.text}, line ${loop.origin.line}`, true),
          `${node} -> ${node}_0 [style=dashed];`,
        ]
      : [];
    return [`${node} [label=${quoted(describe(block, index))}];`, ...edges, ...inner];
  });
  const terminals = [...ends].map(([target, label]) => `${name}_${target} [label="${label}", shape=oval];`);
  return [
    `subgraph cluster_${name} {`,
    ...[`label=${quoted(title)};`, ...lines, ...terminals].map((line) => `  ${line}`),
    "}",
  ];
}

/** A Graphviz drawing, with a cluster for each process and each loop. */
export function writeDot(cdfgs: readonly Cdfg[]): string {
  const lines = cdfgs.flatMap(({ graph, name }, index) => draw(graph, `p${index}`, name, false));
  return `digraph cdfg {\n  node [shape=box];\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}
