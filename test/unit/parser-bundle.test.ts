import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../analyzer/analyze';
import { openProject } from '../../analyzer/open-project';
import { beanscope } from '../support/cli.mjs';
import { root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { IMPORTS } from '../support/nest-project.mjs';

const RARE_SYNTAX = `
declare module 'x' { export const y: unique symbol; }
import type from './a' with { type: 'json' };
import fs = require('fs');
export = async function* <const T extends \`a\${string}\`,>(this: T, ...[a = 1n, { b }]: [x?: T, ...T[]]): asserts a is T {
  label: for await (using c of yield* a) { switch (c) { default: case /x(?<n>.)/dv.source: continue label; } }
};
abstract class Äö<in out T> { static { 0; } #p?: { [K in keyof T as K]-?: T[K] extends infer U extends 1 ? U : never }; accessor 'q' = #p in this; get [Symbol.iterator]() {} }
const \\u0061 = new.target ?? import.meta?.[1_0]?.(<any>tag\`\\u\${1}\`)!;`;

test('the cut-down parser in dist/ reads what the whole of ts-morph reads', async () => {
  const own = ['analyzer', 'extension', 'webview'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => join(root, folder, name)),
  );
  const sources = [RARE_SYNTAX, ...own.map((file) => readFileSync(file, 'utf8'))];
  // Each is cut short as well, to take the parser through its recovery from errors.
  const texts = [
    ...sources,
    ...sources.map((text) => text.slice(0, text.length * 0.6)),
    'const a = <A.b c="d" {...e}>f {g}</A.b>;',
    '/** @type {x} */ let a = <></>;',
  ];
  const files = texts.map((text, index) => [
    `f${index}.${['ts', 'tsx', 'js'][index < texts.length - 2 ? 0 : texts.length - index]}`,
    `${IMPORTS}class B${index} {} @Module({ providers: [B${index}] }) class M {}\n${text}`,
  ]);
  const folder = writeFiles(scratchFolder(), Object.fromEntries(files));
  const bundled = JSON.parse((await beanscope(['analyze', folder, '--format', 'json', '--no-cache'])).stdout);
  expect(bundled.beans).toHaveLength(texts.length);
  expect(bundled).toEqual(analyze(openProject(folder, { cache: false })));
});
