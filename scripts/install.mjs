// usage: node scripts/install.mjs <folder>...
import { install } from './steps.mjs';

for (const folder of process.argv.slice(2)) install(folder);
