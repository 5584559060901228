export type Timeline = Record<string, never>;
