/** A STIL string has no escapes, so what could end one, or the expression around it, is percent-encoded. */
export function stilName(name: string): string {
  return name.replace(/[^ -~]|["'%]|\.(?=\.)/gu, (character) =>
    Array.from(
      new TextEncoder().encode(character),
      (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`,
    ).join(""),
  );
}

export function quoted({ name }: { readonly name: string }): string {
  return `"${stilName(name)}"`;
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
