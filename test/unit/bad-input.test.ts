import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../../analyzer/analyze';
import { openProject } from '../../analyzer/open-project';
import { NEST, scratchFolder, writeFiles } from '../support/folders.mjs';
import { analyzeApp, analyzeFiles, analyzeFolder, IMPORTS, readable, START } from '../support/nest-project.mjs';
import { RECORDINGS } from '../support/recordings.mjs';

const APP = `${IMPORTS}@Injectable({ scope: Scope.REQUEST })\nclass Größe {\n  onModuleInit() { go(); }\n}\n@Module({ providers: [Größe] }) class AppModule {}${START}`;

test('a file that does not parse is a gap, causes no finding, and stops nothing else', () => {
  const report = analyzeApp(
    "import { Broken, Half } from './broken'; @Injectable() class Fine { constructor(half: Half) {} } @Module({ imports: [Broken], providers: [Fine] }) class AppModule {}",
    {
      files: {
        'broken.ts': `${IMPORTS}@Injectable() export class Half { constructor(@Inject('NONE') none, ( }\n@Module({ providers: [Half], exports: [ }) export class Broken {}`,
      },
    },
  );
  expect(report.gaps.find(({ message }) => message.startsWith('broken.ts does not parse')).location).toMatchObject({
    file: 'broken.ts',
    line: 4,
  });
  expect(report.names).toContain('Fine');
  expect(report.findings).toEqual([]);
});

test.each([
  ['too deeply nested', `${IMPORTS}const x = ${'['.repeat(20_000)};`, 'nested more than 500 deep'],
  ['too large', `${IMPORTS}${' '.repeat(6 << 20)}`, 'larger than 5 MB'],
])('a file that is %s is a gap', (_name, text, cause) => {
  const report = analyzeFiles({ 'main.ts': APP, 'bad.ts': text });
  expect(report.gaps.map(({ message, location }) => [location.file, message.includes(cause)])).toEqual([['bad.ts', true]]);
  expect(report.names).toEqual(['Größe']);
});

test('a broken tsconfig is named, and a link loop is harmless', () => {
  const folder = writeFiles(scratchFolder(), { 'main.ts': APP, 'tsconfig.json': '{\n "extends": "./tsconfig.json" "x" }' });
  symlinkSync(folder, join(folder, 'loop'));
  const report = analyzeFolder(folder);
  expect(report.gaps.map(({ location }) => [location.file, location.line])).toEqual([['tsconfig.json', 2]]);
  expect(report.names).toEqual(['Größe']);
});

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${APP}`)],
  ['UTF-16', Buffer.from(`\ufeff${APP}`, 'utf16le')],
  ['CRLF', Buffer.from(APP.replaceAll('\n', '\r\n'))],
])('a file saved with %s gives the same beans and positions', (_name, bytes) => {
  const { beans, findings } = analyzeFiles({ 'main.ts': APP });
  expect(findings).toHaveLength(1);
  expect(analyzeFiles({ 'main.ts': bytes })).toMatchObject({ beans, findings });
});

test('a project follows unsaved edits, new files and deletions', () => {
  const folder = writeFiles(scratchFolder(), { 'main.ts': APP });
  const project = openProject(folder, { cache: false });
  const scopes = () => readable(analyze(project)).scopes;
  expect(scopes()).toEqual({ Größe: 'request' });
  project.setUnsaved(new Map([['main.ts', APP.replace('Scope.REQUEST', 'Scope.DEFAULT')]]));
  expect(scopes()).toEqual({ Größe: 'singleton' });
  project.setUnsaved(new Map());
  writeFiles(folder, { 'more/other.ts': APP.replaceAll('Größe', 'Other') });
  project.changed('more');
  expect(scopes()).toEqual({ Größe: 'request', Other: 'request' });
  rmSync(join(folder, 'more'), { recursive: true });
  project.changed('more');
  expect(scopes()).toEqual({ Größe: 'request' });
});

test('source cut and shuffled in any way never crashes the analyzer, and every reference in the report holds', () => {
  const projects = [...RECORDINGS.map(({ folder }) => folder), NEST[11]].map((folder) => openProject(folder, { cache: false }));
  const cut = fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.nat(200), fc.nat());
  fc.assert(
    fc.property(cut, ([which, file, start, length, target]) => {
      const project = projects[which % projects.length];
      const files = project.files().filter((path) => path.endsWith('.ts'));
      const path = files[file % files.length];
      const text = readFileSync(project.absolute(path), 'utf8');
      const piece = text.substr(start % text.length, length);
      const rest = text.replace(piece, '');
      const at = target % (rest.length + 1);
      project.setUnsaved(new Map([[path, rest.slice(0, at) + (target % 3 ? piece : '') + rest.slice(at)]]));
      const { beans, injections, findings, gaps } = analyze(project);
      const ids = new Set([null, ...beans.map(({ id }) => id)]);
      const references = [
        ...injections.flatMap(({ from, to }) => [from, to]),
        ...findings.flatMap(({ path: hops }) => hops),
        ...beans.map(({ scopeCause }) => scopeCause),
      ];
      expect(references.filter((id) => !ids.has(id))).toEqual([]);
      expect(gaps.filter(({ message }) => /^The analysis of|Cannot read|is not a function|destructure/.test(message))).toEqual(
        [],
      );
    }),
    { seed: 3, numRuns: 1500 },
  );
});
