import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NEST } from './folders.mjs';

/** Each case under test/cases/nest, with what the real framework answered for it. */
export const RECORDINGS = readdirSync(NEST[12])
  .filter((name) => existsSync(join(NEST[12], name, 'observed.json')))
  .map((name) => ({
    name,
    folder: join(NEST[12], name),
    observed: JSON.parse(readFileSync(join(NEST[12], name, 'observed.json'), 'utf8')),
  }));
