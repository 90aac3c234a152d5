/** A data file or an outside program that a table needs is not there. */
export class Missing extends Error {}
