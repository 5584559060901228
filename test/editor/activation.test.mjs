import { readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { runTests } from '@vscode/test-electron';
import { expect, test } from 'vitest';
import { root, scratchFolder, writeFiles } from '../support/folders.mjs';

test.runIf(process.platform === 'linux')(
  'real VS Code starts no worker without a framework, and shows lenses once one is typed or written',
  async () => {
    const folder = writeFiles(scratchFolder(), {
      'plain/package.json': { dependencies: { '@angular/core': '20' } },
      'plain/src/app.ts': "import { Injectable } from '@angular/core';\n@Injectable() export class App {}",
      'plain/src/Main.java': 'class Main {}',
      'store/@nestjs/common/index.js': "require('@nestjs/core');",
      'edited/shop.ts': '',
      'both.code-workspace': JSON.stringify({ folders: [{ path: 'plain' }, { path: 'edited' }] }),
    });
    symlinkSync(join(folder, 'store'), join(folder, 'plain/node_modules'));
    const results = join(scratchFolder(), 'results.json');
    await runTests({
      vscodeExecutablePath: join(root, 'test/editor/rig/code'),
      extensionDevelopmentPath: root,
      extensionTestsPath: join(root, 'test/editor/suite/activation.cjs'),
      extensionTestsEnv: { SUITE_RESULTS: results },
      launchArgs: [join(folder, 'both.code-workspace')],
    });
    const { idle, busy } = JSON.parse(readFileSync(results, 'utf8'));
    expect(idle.workers).toBe(0);
    expect(idle.loaded.map((file) => basename(file))).toEqual(['extension.js']);
    expect(busy.workers).toBe(1);
  },
  600_000,
);
