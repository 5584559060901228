import { chmodSync } from 'node:fs';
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

test('a Maven module is run from the top of its reactor, by the wrapper if there is one', () => {
  const root = writeFiles(scratchFolder(), {
    'pom.xml': '<modules><module>services</module></modules>',
    'services/pom.xml': '<modules><module> ./api/pom.xml </module></modules>',
    'services/api/pom.xml': '',
    'samples/pom.xml': '',
  });
  const start = join(root, 'services/api/src/main/java/shop');
  expect(findTestCommand([start], root)).toEqual({ text: 'mvn test', cwd: root });
  writeFiles(root, { mvnw: '' });
  expect(findTestCommand([start], root)).toEqual({ text: 'sh ./mvnw test', cwd: root });
  chmodSync(join(root, 'mvnw'), 0o755);
  expect(findTestCommand([start], root)).toEqual({ text: './mvnw test', cwd: root });
  expect(findTestCommand([join(root, 'samples')], root)).toEqual({ text: '../mvnw test', cwd: join(root, 'samples') });
});

test('Gradle is run from its settings, and told not to skip the tests', () => {
  const root = writeFiles(scratchFolder(), { 'settings.gradle.kts': '', 'api/build.gradle.kts': '' });
  expect(findTestCommand([join(root, 'api')], root)).toEqual({ text: 'gradle cleanTest test --no-build-cache', cwd: root });
  chmodSync(join(writeFiles(root, { gradlew: '', 'pom.xml': '' }), 'gradlew'), 0o755);
  expect(findTestCommand([], root)?.text).toBe('./gradlew cleanTest test --no-build-cache');
});

test('where a folder has both kinds of project, the open file decides', () => {
  const root = writeFiles(scratchFolder(), { 'pom.xml': '', 'package.json': { scripts: { test: 'jest' } } });
  expect(findTestCommand([join(root, 'src/main/java/shop')], root)?.text).toBe('mvn test');
  expect(findTestCommand([join(root, 'src/main/webapp')], root)?.text).toBe('npm test');
});
