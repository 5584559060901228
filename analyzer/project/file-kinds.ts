const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const NOT_WRITTEN = /\.(?:d\.[cm]?ts|min\.js)$/;
const MANIFEST = /^(?:package|[jt]sconfig.*)\.json$/;
const TEST_FOLDER = /(?:^|\/)(?:tests?|e2e|__tests__|__mocks__|__fixtures__)\//;
const TEST_NAME = /[.-](?:spec|test|e2e)\.\w+$/;
const JVM_FILE =
  /\.(?:java|kt|groovy|scala|xml|gradle|gradle\.kts|imports|properties|ya?ml)$|^(?:lombok\.config|spring\.factories|libs\.versions\.toml)$/;
const LOCK_FILE = /[.-]lock\.ya?ml$/;
const JVM_TEST_SOURCES = /(?:^|\/)src\/(?:test\w*|\w+Tests?|\w+-tests?|it|jmh)\//;

/** A glob for every file whose change can alter an analysis. */
export const WATCHED_FILES =
  '**/{*.ts,*.tsx,*.mts,*.cts,*.js,*.jsx,*.mjs,*.cjs,package.json,tsconfig*.json,jsconfig.json,.gitignore,*.java,*.kt,*.groovy,*.scala,*.xml,*.gradle,*.kts,*.imports,*.properties,*.yml,*.yaml,lombok.config,spring.factories,libs.versions.toml}';

/** For a path that may be a folder or may be gone. It rules out what changes all the time and never matters. */
export function canAffectAnalysis(path: string): boolean {
  return !/(?:^|\/)(?:node_modules|\.(?!gitignore$)[^/]+)(?:\/|$)|\.(?:map|log|md|tsbuildinfo|d\.ts|class|jar)$|(?:^|\/)target\/(?:(?:test-)?classes|surefire[^/]*|maven-status)(?:\/|$)/.test(
    path,
  );
}

export function isScript(name: string): boolean {
  return SCRIPT.test(name) && !NOT_WRITTEN.test(name);
}

export function isManifest(name: string): boolean {
  return MANIFEST.test(name);
}

/** Source, bean definitions, settings and build files of a project on the JVM. */
export function isJvmFile(name: string): boolean {
  return JVM_FILE.test(name) && !LOCK_FILE.test(name);
}

/** Below `src/main`, a folder named `test` is a package like any other. */
export function isJvmTestPath(path: string): boolean {
  const main = path.lastIndexOf('src/main/');
  return main < 0 ? JVM_TEST_SOURCES.test(path) || /^tests?\//.test(path) : JVM_TEST_SOURCES.test(path.slice(0, main));
}

/** Such a file is never a starting point, but is still read if the application imports it. */
export function isTestPath(path: string): boolean {
  return TEST_FOLDER.test(path) || TEST_NAME.test(path);
}
