/** Comments and strings, in which braces mean nothing; the head of a cell's group, with its name; other braces. */
const TOKEN = /\/\*[^]*?\*\/|\/\/[^\n]*|"(?:[^"\\]|\\[^])*"|\bcell\s*\(\s*"?([^"()\s]+)"?\s*\)\s*\{|[{}]/g;

/** A Liberty text with only some of its cells. Yosys 0.23 has no other way to keep ABC from a cell. */
export function libertySubset(text: string, kept: ReadonlySet<string>): string {
  const pieces: string[] = [];
  let copiedTo = 0;
  /** Of braces, inside a cell that is left out. */
  let depth = 0;

  for (const { 0: token, 1: cell, index } of text.matchAll(TOKEN)) {
    if (depth === 0 && cell !== undefined && !kept.has(cell)) {
      pieces.push(text.slice(copiedTo, index));
      depth = 1;
    } else if (depth > 0 && token === "{") depth++;
    else if (depth > 0 && token === "}" && --depth === 0) copiedTo = index + 1;
  }
  return pieces.join("") + text.slice(copiedTo);
}
