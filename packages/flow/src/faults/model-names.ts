export const MODEL_NAMES = ["path", "transition", "stuck-at", "iddt-gate", "iddt-open", "iddt-path"] as const;

export type ModelName = (typeof MODEL_NAMES)[number];
