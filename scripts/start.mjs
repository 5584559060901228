// `npm start`: installs, builds, runs the example's tests under Beanscope, and packages the extension.
import { relative } from 'node:path';
import { buildBundles, install, mustRun, packageExtension } from './steps.mjs';

install('.');
install('examples/nest');
buildBundles();
console.log('\n$ beanscope run --dir examples/nest -- npm test');
mustRun(process.execPath, ['dist/cli.js', 'run', '--dir', 'examples/nest', '--', 'npm', 'test']);
const vsix = relative(process.env.INIT_CWD ?? '.', packageExtension());
console.log(`\nTo install the extension:\n\n  code --install-extension ${vsix}\n`);
