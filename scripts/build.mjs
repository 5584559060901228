// Makes every bundle in dist/.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { copyJavaParser, JAVA_PARSER, javaExtractorSource } from './java-parser.mjs';
import { shipJvmProbe } from './jvm-probe.mjs';
import { thirdPartyNotices } from './notices.mjs';
import { extractorSource, parserSource } from './parser-source.mjs';
import { root } from './steps.mjs';

const parser = parserSource();
/** Facts that another extractor or parser cached must not be read. */
const extractorBuild = createHash('sha1').update(extractorSource()).update(parser).update(javaExtractorSource()).digest('hex');

/**
 * The command line and the extension's worker share one copy of the parser.
 * @type {import('esbuild').Plugin}
 */
const sharedParser = {
  name: 'shared-parser',
  setup(bundle) {
    bundle.onResolve({ filter: /^ts-morph$/ }, () => ({ path: './parser.js', external: true }));
  },
};

/**
 * An application that bundles the container into ESM has no `require` to load Node's modules with.
 * @param {string} bundle
 */
const withoutRequire = (bundle) => bundle.replaceAll(/\brequire\(("node:\w+")\)/g, 'process.getBuiltinModule($1)');

/**
 * The container's ESM entry is a thin one over the CommonJS bundle, so that a process that loads both has one container.
 * Its declarations are split the same way, so that the two formats also share their types.
 */
function finishContainer() {
  const require = createRequire(import.meta.url);
  const folder = join(root, 'dist/container');
  writeFileSync(join(folder, 'index.js'), withoutRequire(readFileSync(join(folder, 'index.js'), 'utf8')));
  const names = Object.keys(require(join(folder, 'index.js'))).join(', ');
  writeFileSync(join(folder, 'index.mjs'), `export { ${names} } from './index.js';\n`);
  writeFileSync(join(folder, 'index.d.mts'), "export * from './index.js';\n");
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', 'runtime/container/tsconfig.types.json'], {
    cwd: root,
    stdio: 'inherit',
  });
}

/** @type {import('esbuild').BuildOptions} */
const everywhere = {
  absWorkingDir: root,
  outdir: 'dist',
  bundle: true,
  metafile: true,
  logLevel: 'warning',
  legalComments: 'none',
};
/** @type {import('esbuild').BuildOptions} */
const forNode = { ...everywhere, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };
/** @type {import('esbuild').BuildOptions} */
const analyzing = { ...forNode, plugins: [sharedParser], define: { EXTRACTOR_BUILD: JSON.stringify(extractorBuild) } };

rmSync(join(root, 'dist'), { recursive: true, force: true });
const results = await Promise.all([
  build({
    ...forNode,
    minify: true,
    outdir: undefined,
    outfile: 'dist/parser.js',
    stdin: { contents: parser, resolveDir: root },
    external: ['source-map-support'],
  }),
  build({ ...analyzing, entryPoints: { cli: 'cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
  build({ ...analyzing, entryPoints: { worker: 'extension/analysis/worker.ts' } }),
  build({
    ...forNode,
    entryPoints: { extension: 'extension/main.ts', probe: 'runtime/probes/preload.ts' },
    external: ['vscode'],
  }),
  build({
    ...forNode,
    entryPoints: { 'probe-hooks': 'runtime/probes/import-hooks.ts' },
    format: 'esm',
    outExtension: { '.js': '.mjs' },
  }),
  build({ ...forNode, entryPoints: { 'container/index': 'runtime/container/index.ts' } }),
  build({
    ...everywhere,
    minify: true,
    target: 'es2022',
    entryPoints: { panel: 'webview/main.ts', layout: 'node_modules/elkjs/lib/elk-worker.min.js' },
  }),
]);
await shipJvmProbe();
finishContainer();
copyJavaParser();
chmodSync(join(root, 'dist/cli.js'), 0o755);
writeFileSync(
  join(root, 'dist/THIRD-PARTY-NOTICES.txt'),
  thirdPartyNotices([...JAVA_PARSER, ...results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}))]),
);
