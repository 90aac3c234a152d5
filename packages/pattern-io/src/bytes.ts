export function concatenate(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** Values as text, by an alphabet for 0, 1, unknown and, if it occurs, floating. */
export function spell(values: Uint8Array, alphabet: string): string {
  return new TextDecoder().decode(values.map((value) => alphabet.charCodeAt(value)));
}
