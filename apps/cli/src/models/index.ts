/** Each loads on demand. */
export const models = {};
