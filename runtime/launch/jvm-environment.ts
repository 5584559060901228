import { existsSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buildProbe, PROBE_JAR } from './jvm-probe';

/** The JVM takes what follows `=` for the agent's options, and reads only ASCII where the locale is POSIX. */
const UNFIT_FOR_AGENT = /[="]|[^ -~]/;

/** The probe in `folder` if the package came with it, and otherwise one built with the user's JDK. */
async function probeJar(folder: string, env: NodeJS.ProcessEnv, scratch: string): Promise<string> {
  const shipped = join(folder, PROBE_JAR);
  if (existsSync(shipped)) return shipped;
  // A cache that cannot be written costs only time.
  return buildProbe(folder, env).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    return buildProbe(folder, env, { cache: scratch });
  });
}

/** Adds the JVM probe to whatever JAVA_TOOL_OPTIONS has. `folder` holds the probe's source. */
export async function withJvmProbe(env: NodeJS.ProcessEnv, folder: string, scratch: string): Promise<NodeJS.ProcessEnv> {
  let jar = await probeJar(folder, env, scratch);
  if (UNFIT_FOR_AGENT.test(jar) && !UNFIT_FOR_AGENT.test(scratch)) await copyFile(jar, (jar = join(scratch, PROBE_JAR)));
  if (/[="]/.test(jar)) throw new Error(`the JVM cannot load an agent from ${jar}`);
  const option = /[\s']/.test(jar) ? `"-javaagent:${jar}"` : `-javaagent:${jar}`;
  return { ...env, JAVA_TOOL_OPTIONS: env.JAVA_TOOL_OPTIONS ? `${env.JAVA_TOOL_OPTIONS} ${option}` : option };
}
