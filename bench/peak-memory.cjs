// Preloaded into a measured process, it writes to descriptor 3 what that process used, all threads together.
const { writeSync } = require('node:fs');
const { basename } = require('node:path');
const { isMainThread } = require('node:worker_threads');

if (isMainThread)
  process.on('exit', () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    const parsers = Object.keys(require.cache)
      .map((file) => basename(file))
      .filter((name) => /^parser\.js$|tree-sitter/.test(name));
    writeSync(3, JSON.stringify({ megabytes: maxRSS / 1024, cpu: (userCPUTime + systemCPUTime) / 1e6, parsers }));
  });
