// The analyzer uses only the parser of the compiler inside ts-morph. Loading the rest would take longer than
// analysing a small project, so the compiler is cut after the parser and made an ES module, from which esbuild drops
// what is unused. test/unit/parser-bundle.test.ts checks that nothing it needs was cut.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from './steps.mjs';

const EXTRACTOR = join(root, 'analyzer/typescript/extract');

/** The source of the only code that imports ts-morph. */
export function extractorSource() {
  return [...readdirSync(EXTRACTOR), '../facts.ts'].map((name) => readFileSync(join(EXTRACTOR, name), 'utf8')).join('\n');
}

/** @returns {string} a module whose export `ts` has the members that the extractor names */
export function parserSource() {
  const file = createRequire(join(root, 'node_modules/ts-morph/')).resolve('@ts-morph/common/dist/typescript.js');
  const parts =
    /^"use strict";\n([^]*?)^var typescript_exports = \{\};\n([^]*?)^module\.exports = .*\n([^]*?)^\/\/ src\/compiler\/commandLineParser\.ts/m.exec(
      readFileSync(file, 'utf8'),
    );
  if (!parts) throw new Error(`${file} no longer has the layout that scripts/parser-source.mjs expects`);
  const [, prelude, table = '', body] = parts;
  const used = new Set(extractorSource().match(/(?<=\bts\.)\w+/g));
  const members = [...table.matchAll(/^ {2}(\w+): \(\) => (\w+)/gm)]
    .filter(([, name = '']) => used.has(name))
    .map(([, name, local]) => `${name}: ${local}`);
  return `${prelude}${body}export const ts = { ${members.join(', ')} };\n`;
}
