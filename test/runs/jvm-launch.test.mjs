import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { findOnPath } from '../../runtime/launch/jdk';
import { startsJvm } from '../../runtime/launch/jvm-command';
import { JvmNoticeFilter } from '../../runtime/launch/jvm-output';
import { beanscope, start } from '../support/cli.mjs';
import { root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { JDK, trace } from '../support/jvm.mjs';

const SHOW_OPTIONS = ['sh', '-c', 'java -version 2>/dev/null && echo "$JAVA_TOOL_OPTIONS"'];

/** The package as it is where no JDK built it. */
function distWithoutJar() {
  const dist = scratchFolder('dist');
  cpSync(join(root, 'dist/jvm'), join(dist, 'jvm'), { recursive: true, filter: (path) => !path.endsWith('.jar') });
  return dist;
}

function pathWith(...names) {
  const folder = scratchFolder('bin');
  for (const name of names) symlinkSync(findOnPath(name, process.env), join(folder, name));
  return { PATH: folder, JAVA_HOME: '' };
}

test('two first uses at once build one probe, in a cache whose path has spaces', async () => {
  const [dist, cache] = [distWithoutJar(), scratchFolder("Jo's own cache")];
  const runs = await Promise.all([1, 2].map(() => trace(dist, SHOW_OPTIONS, { dist, env: { BEANSCOPE_CACHE_DIR: cache } })));
  const [version, ...others] = readdirSync(join(cache, 'jvm'));
  const folder = join(cache, 'jvm', version);
  expect([others, readdirSync(folder)]).toEqual([[], ['beanscope-probe.jar']]);
  for (const run of runs) expect(run).toMatchObject({ exitCode: 0, output: `"-javaagent:${folder}/beanscope-probe.jar"\n` });

  const withoutJavac = await trace(dist, SHOW_OPTIONS, { dist, env: { BEANSCOPE_CACHE_DIR: cache, ...pathWith('sh', 'java') } });
  expect(withoutJavac.output).toBe(runs[0].output);
});

test('a probe in a folder whose name a JVM cannot take is loaded from a copy', async () => {
  const dist = scratchFolder('a=é');
  cpSync(join(root, 'dist/jvm'), join(dist, 'jvm'), { recursive: true });
  const run = await trace(scratchFolder(), SHOW_OPTIONS, { dist, env: { LC_ALL: 'C' } });
  expect(run).toMatchObject({ exitCode: 0, output: expect.stringContaining('beanscope-probe.jar') });
});

test('without a JDK to build the probe the command still runs, and the report says why there are no counts', async () => {
  const dist = distWithoutJar();
  const run = await trace(dist, SHOW_OPTIONS, { dist, env: { BEANSCOPE_CACHE_DIR: scratchFolder(), ...pathWith('sh', 'java') } });
  expect(run).toMatchObject({ exitCode: 0, output: '\n', notes: [expect.stringContaining('there is no javac')] });
});

test('the classes that every JVM loads are marked as Java 8, so that an older JVM is not stopped', async () => {
  const folder = scratchFolder();
  await start(join(JDK, 'bin/jar'), ['xf', join(root, 'dist/jvm/beanscope-probe.jar')], { cwd: folder }).finished;
  for (const name of ['Agent', 'Trace']) {
    const bytes = readFileSync(join(folder, `beanscope/probe/${name}.class`));
    expect(bytes.readUInt16BE(6)).toBe(52);
    expect(bytes.toString('latin1')).not.toMatch(/BootstrapMethods|NestMembers/);
  }
});

test.for([
  ['mvn', [], 'cannot run mvn: there is no such command on PATH'],
  ['java', [], 'cannot run java: there is no such command on PATH'],
  ['mvn', ['mvn'], 'cannot run mvn: there is no java on PATH or in JAVA_HOME'],
])('%s with only %j on PATH is refused in one line', async ([program, present, message]) => {
  const folder = scratchFolder();
  const { code, stdout, stderr } = await beanscope(['run', '--dir', folder, '--', program, 'test'], {
    env: { ...pathWith(...present), HOME: folder },
  });
  expect([code, stdout, stderr.trimEnd().split('\n')]).toEqual([2, '', [expect.stringContaining(message)]]);
});

test('a JavaScript run gets no JVM option, and builds no probe', async () => {
  const [dist, cache] = [distWithoutJar(), scratchFolder()];
  const folder = writeFiles(scratchFolder(), { 'test.sh': 'echo "[$JAVA_TOOL_OPTIONS]"' });
  const run = await trace(folder, ['sh', 'test.sh'], { dist, env: { BEANSCOPE_CACHE_DIR: cache } });
  expect([run.output, existsSync(join(cache, 'jvm'))]).toEqual(['[]\n', false]);
  expect(run.notes.join()).not.toContain('JDK');
});

test('a command is taken for a JVM by its words, its package scripts or its folder', () => {
  const scripts = { test: 'jest', all: 'npm run back', back: './mvnw verify' };
  const mixed = writeFiles(scratchFolder(), { 'package.json': { scripts }, 'server/pom.xml': '' });
  const plain = writeFiles(scratchFolder(), { 'src/a.js': '', 'node_modules/x/a.jar': '' });
  const guess = (line, folder, env = {}) => startsJvm([line], folder, env);
  expect(['npm test', 'npm run all', 'make check'].map((line) => guess(line, mixed))).toEqual([false, true, true]);
  for (const line of ['mvn test', 'cd a && ../gradlew test', '/opt/jdk/bin/java -jar a.jar', '.\\mvnw.cmd test'])
    expect(guess(line, plain), line).toBe(true);
  for (const line of ['make check', 'jest javascript', 'jest test/java', 'npx vitest -t ant'])
    expect(guess(line, plain), line).toBe(false);
  expect([guess('make', plain, { BEANSCOPE_JVM: '1' }), guess('mvn', plain, { BEANSCOPE_JVM: '0' })]).toEqual([true, false]);
});

test('the notice is taken out wherever the output is cut, and all other bytes stay', async () => {
  const notice = 'Picked up JAVA_TOOL_OPTIONS: ';
  const bytes = (...parts) => Buffer.from(parts.join(''), 'latin1');
  const rest = `${notice}-Dother\n\xff\xc3\xa9 Picked apples\nP`;
  const input = bytes(
    `\x1b[0m${notice}-javaagent:/a/beanscope-probe.jar\n`,
    `${notice}-Xmx1g "-javaagent:/a b/beanscope-probe.jar"\r\n`,
    rest,
  );
  for (let size = 1; size <= input.length; size += 1) {
    const chunks = Array.from({ length: Math.ceil(input.length / size) }, (_, at) => input.subarray(at * size, (at + 1) * size));
    expect(await buffer(Readable.from(chunks).pipe(new JvmNoticeFilter()))).toEqual(bytes(`\x1b[0m${notice}-Xmx1g\r\n`, rest));
  }
});

test('the command line passes on all of a large output, each on its own stream', async () => {
  const folder = scratchFolder();
  const command = ['sh', '-c', 'java -version 2>&1 | grep Picked; seq 200000; printf "Password: " >/dev/stderr; exit 3'];
  const args = ['run', '--dir', folder, '--out', join(folder, 'report'), '--', ...command];
  const { code, stdout, stderr } = await beanscope(args);
  expect([code, stdout.split('\n').length, stdout.slice(0, 2)]).toEqual([3, 200_001, '1\n']);
  expect(stderr).toMatch(/^Password: beanscope: No probe attached/);
});

test('a process that the command leaves running does not hold up the report', async () => {
  const folder = scratchFolder();
  const command = ['sh', '-c', 'sleep 900 & echo $! > pid'];
  const { code } = await beanscope(['run', '--dir', folder, '--', ...command], { env: { BEANSCOPE_JVM: '1' } });
  expect([code, process.kill(Number(readFileSync(join(folder, 'pid'), 'utf8')))]).toEqual([0, true]);
});
