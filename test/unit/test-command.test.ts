import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findTestCommand } from '../../runtime/launch/test-command';
import { scratchFolder, writeFiles } from '../support/folders.mjs';

test("the nearest package with tests is run by the workspace's package manager", () => {
  const root = writeFiles(scratchFolder(), {
    'pnpm-lock.yaml': '',
    'package.json': { scripts: { test: 'turbo test' } },
    'api/package.json': { scripts: { 'test:e2e': 'jest' } },
    'lib/package.json': { scripts: { test: 'echo "Error: no test specified"' } },
  });
  expect(findTestCommand([join(root, 'api/src')], root)).toEqual({ text: 'pnpm run test:e2e', cwd: join(root, 'api') });
  expect(findTestCommand([join(root, 'lib')], root)).toEqual({ text: 'pnpm test', cwd: root });
});

test('a folder without a test script has no command', () => {
  expect(findTestCommand([], writeFiles(scratchFolder(), { 'package.json': '{ broken' }))).toBeNull();
});
