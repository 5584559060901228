// The least that any analysis must do: load ts-morph, read the source files, and parse those that name Nest.
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { ts } = require('ts-morph');

function visit(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      if (entry.name !== 'node_modules' && !entry.name.startsWith('.')) visit(path);
    } else if (entry.isFile() && /(?<!\.d)\.ts$/.test(entry.name)) {
      const text = readFileSync(path, 'utf8');
      if (text.includes('@nestjs/')) ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
    }
  }
}

visit(process.argv[2]);
