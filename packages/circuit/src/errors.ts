/** A place in the user's input. Lines count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
}

/** Something that the user can put right: where it is, what is wrong, and what to do about it. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly file?: string;
  readonly line?: number;

  constructor(
    readonly problem: string,
    readonly remedy: string,
    place: Place = {},
  ) {
    super(`${locate(place)}${problem}. ${remedy}.`);
    this.file = place.file;
    this.line = place.line;
  }
}

/** The prefix of a located message: `file:line: `, or as much of it as is known. */
export function locate({ file, line }: Place): string {
  if (file === undefined) return line ? `line ${line}: ` : "";
  return line ? `${file}:${line}: ` : `${file}: `;
}
