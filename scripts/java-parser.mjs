import { copyFileSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from './steps.mjs';

/**
 * tree-sitter and its Java grammar. They stay out of the bundles, so that a project without Java never loads them.
 * The package tree-sitter-java has the same grammar, but installing it on Linux for ARM takes a C compiler.
 */
export const JAVA_PARSER = [
  'node_modules/web-tree-sitter/web-tree-sitter.cjs',
  'node_modules/web-tree-sitter/web-tree-sitter.wasm',
  'node_modules/@vscode/tree-sitter-wasm/wasm/tree-sitter-java.wasm',
];

/** All that decides the facts of a Java, XML or settings file. */
export function javaExtractorSource() {
  const own = ['facts.ts', 'xml.ts', 'xml-entities.ts', 'build-modules.ts', '../frameworks/spring/settings.ts'];
  const files = [...readdirSync(join(root, 'analyzer/java/extract')).map((name) => `extract/${name}`), ...own];
  return [...files.map((file) => `analyzer/java/${file}`), ...JAVA_PARSER]
    .map((file) => readFileSync(join(root, file), 'latin1'))
    .join('\n');
}

export function copyJavaParser() {
  mkdirSync(join(root, 'dist/java'), { recursive: true });
  for (const file of JAVA_PARSER) copyFileSync(join(root, file), join(root, 'dist/java', basename(file)));
}
