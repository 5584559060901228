import { copyFileSync, cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { root } from './steps.mjs';

/** The launcher's own builder, so that the package and a first use make the same jar. */
async function loadBuilder() {
  const entryPoints = [join(root, 'runtime/launch/jvm-probe.ts')];
  const { outputFiles } = await build({ entryPoints, bundle: true, write: false, platform: 'node', format: 'esm' });
  /** @type {typeof import('../runtime/launch/jvm-probe')} */
  const builder = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0]?.text ?? '')}`);
  return builder;
}

/** Puts the probe's source in dist/jvm, and its jar too if there is a JDK. BEANSCOPE_REQUIRE_JDK makes a missing jar an error. */
export async function shipJvmProbe() {
  const folder = join(root, 'dist/jvm');
  cpSync(join(root, 'runtime/probes/jvm'), folder, { recursive: true });
  const { buildProbe } = await loadBuilder();
  try {
    const jar = await buildProbe(folder, process.env, { strict: true });
    copyFileSync(jar, join(folder, basename(jar)));
  } catch (error) {
    if (process.env.BEANSCOPE_REQUIRE_JDK) throw error;
    console.warn(`The JVM probe will be built at its first use: ${/** @type {Error} */ (error).message}`);
  }
}
