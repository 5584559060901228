import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { observe } from '../support/cli.mjs';
import { predictFolder } from '../support/container-project.mjs';
import { root, scratchFolder, writeFiles } from '../support/folders.mjs';

test.each(readdirSync(join(root, 'examples/walkthrough')))(
  "the walkthrough's %s step really builds what is predicted",
  async (step) => {
    const source = readFileSync(join(root, 'examples/walkthrough', step, 'checkout.mts'), 'utf8');
    const compiled = ts.transpileModule(source, { compilerOptions: { module: 'esnext', target: 'es2022' } }).outputText;
    const folder = writeFiles(scratchFolder(), {
      'package.json': {},
      'checkout.mts': source,
      'dist/checkout.mjs': `${compiled}\nconsole.log(await handle(1), await handle(1), await handle(1)); await context.close();`,
    });
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(root, join(folder, 'node_modules/beanscope'), 'junction');
    const { code, output, created, destroyed } = await observe(folder, ['node', 'dist/checkout.mjs']);
    expect([code, output]).toEqual([0, step === 'frozen' ? '1 2 3\n' : '1 1 1\n']);
    const prediction = await predictFolder(folder);
    expect([created, destroyed]).toEqual([prediction.predicted, prediction.destroyed]);
    expect(destroyed).toEqual({ Checkout: 1, Payment: 0 });
  },
);
