// Boot's own server reads no web.xml and calls no WebApplicationInitializer, and a server that does calls no `main`.
import type { BuildModule } from '../../../java/build-modules';
import type { Codebase } from '../../../java/codebase';
import { supertypesOf, typeOfClass } from '../../../java/types';
import type { Catalog } from './catalog';
import type { Start } from './start-sites';

const WEB_INITIALIZER = /^(?:WebApplication|Abstract\w*(?:DispatcherServlet|ContextLoader))Initializer$/;
const MAY_BUILD_WAR = /\b(?:war|bootWar|WarPlugin)\b|<packaging>\s*\$/;

const hasBootInitializer = (module: BuildModule, { modules, sources }: Codebase): boolean =>
  sources.some(({ path, text }) => text.includes('SpringBootServletInitializer') && modules.moduleOf(path) === module);

export function runsBesideBoot({ location: { file } }: Start, { codebase }: Catalog): boolean {
  return (
    !file.endsWith('.xml') ||
    codebase.project.file(file)?.text.includes('SpringBootContextLoaderListener') === true ||
    hasBootInitializer(codebase.modules.moduleOf(file), codebase)
  );
}

function isStartedByServer({ location, routine }: Start): boolean {
  return routine
    ? supertypesOf(typeOfClass(routine.owner)).some(({ name }) => WEB_INITIALIZER.test(name))
    : location.file.endsWith('.xml');
}

/** A Gradle script may apply the plugin to the projects below it. */
function mayBuildWar({ folder, buildFiles }: BuildModule, { project }: Codebase): boolean {
  const above = project
    .files()
    .filter((path) => /\.gradle(?:\.kts)?$/.test(path) && folder.startsWith(path.replace(/[^/]*$/, '')));
  return buildFiles.length === 0 || [...buildFiles, ...above].some((path) => MAY_BUILD_WAR.test(project.file(path)?.text ?? ''));
}

/** Whether only a server would start it, in a module that is a Boot jar. Such a start is left over from the days of a war. */
export function isNeverDeployed(start: Start, all: Start[], { codebase }: Catalog): boolean {
  const { modules } = codebase;
  const module = modules.moduleOf(start.location.file);
  return (
    start.kind !== 'boot' &&
    isStartedByServer(start) &&
    all.some(({ kind, location }) => kind === 'boot' && modules.moduleOf(location.file) === module) &&
    !mayBuildWar(module, codebase) &&
    !hasBootInitializer(module, codebase)
  );
}
