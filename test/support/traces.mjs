import { join } from 'node:path';
import { root } from './folders.mjs';

/** What `beanscope run --trace` kept of `npm test` in examples/nest, in format 1. It must always open, so it is never recorded anew. */
export const VERSION_1_TRACE = join(root, 'test/traces/version-1');

export const lines = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

export const header = (version = 1, startedAt = 0) => ({ format: 'beanscope-trace', version, pid: 1, startedAt });
