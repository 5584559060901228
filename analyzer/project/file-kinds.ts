const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const NOT_WRITTEN = /\.(?:d\.[cm]?ts|min\.js)$/;
const MANIFEST = /^(?:package|[jt]sconfig.*)\.json$/;
const TEST_FOLDER = /(?:^|\/)(?:tests?|e2e|__tests__|__mocks__|__fixtures__)\//;
const TEST_NAME = /[.-](?:spec|test|e2e)\.\w+$/;

/** A glob for every file whose change can alter an analysis. */
export const WATCHED_FILES =
  '**/{*.ts,*.tsx,*.mts,*.cts,*.js,*.jsx,*.mjs,*.cjs,package.json,tsconfig*.json,jsconfig.json,.gitignore}';

/** For a path that may be a folder or may be gone. It rules out what changes all the time and never matters. */
export function canAffectAnalysis(path: string): boolean {
  return !/(?:^|\/)(?:node_modules|\.(?!gitignore$)[^/]+)(?:\/|$)|\.(?:map|log|md|tsbuildinfo|d\.ts)$/.test(path);
}

export function isScript(name: string): boolean {
  return SCRIPT.test(name) && !NOT_WRITTEN.test(name);
}

export function isManifest(name: string): boolean {
  return MANIFEST.test(name);
}

/** Such a file is never a starting point, but is still read if the application imports it. */
export function isTestPath(path: string): boolean {
  return TEST_FOLDER.test(path) || TEST_NAME.test(path);
}
