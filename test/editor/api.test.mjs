// Runs suite/ inside real VS Code through @vscode/test-electron, and reports each of its tests here.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { beforeAll, expect, test } from 'vitest';
import { copyOfExample, root, scratchFolder } from '../support/folders.mjs';

const SUITE = join(root, 'test/editor/suite');
const TITLES = [...readFileSync(join(SUITE, 'extension.cjs'), 'utf8').matchAll(/^it\('(.*?)',/gm)].map(([, title]) => title);
let results;

/** Desktop VS Code where it can be downloaded and shown, and else the rig. */
async function editorPath() {
  const rig = join(root, 'test/editor/rig/code');
  if (process.platform !== 'linux') return downloadAndUnzipVSCode();
  return process.env.DISPLAY ? downloadAndUnzipVSCode().catch(() => rig) : rig;
}

beforeAll(async () => {
  const file = join(scratchFolder(), 'results.json');
  await runTests({
    vscodeExecutablePath: await editorPath(),
    extensionDevelopmentPath: root,
    extensionTestsPath: join(SUITE, 'index.cjs'),
    extensionTestsEnv: { SUITE_RESULTS: file },
    launchArgs: [copyOfExample()],
  });
  results = JSON.parse(readFileSync(file, 'utf8'));
}, 600_000);

test.each(TITLES)('%s', (title) => expect(results.filter((result) => result.title === title)).toEqual([{ title }]));
