const QUOTED_LENGTH = 60;

/** A piece of the user's text for a message: short, and on one line. */
export function quote(text: string): string {
  return JSON.stringify(text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text);
}
