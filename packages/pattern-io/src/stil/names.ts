/** A STIL string has no escapes, so what could end one, or the expression around it, is percent-encoded. */
export function stilName(name: string): string {
  return name.replace(/[^ -~]|["'%]|\.(?=\.)/gu, (character) =>
    Array.from(
      new TextEncoder().encode(character),
      (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`,
    ).join(""),
  );
}

interface Named {
  readonly name: string;
  readonly port?: string;
  readonly index?: number;
}

/** A scalar port such as `\a[0] ` goes by another name if a bus has a bit of that name. STIL keeps its backslash. */
export function signalName({ name, port = name, index }: Named): string {
  return stilName(index === undefined && port !== name ? `\\${port}` : name);
}

export function quoted(named: Named): string {
  return `"${signalName(named)}"`;
}

/** The name of the port that a signal stands for. Other tools keep the backslash and blank of an escaped identifier. */
export function portName(signal: string): string {
  const name = signal.replace(/^\\/, "").trim();
  try {
    const decoded = decodeURIComponent(name);
    return stilName(decoded) === name ? decoded : name;
  } catch {
    return name;
  }
}
