// The contexts that a web.xml starts: the root one, and one for each DispatcherServlet.
import { posix } from 'node:path';
import { childrenOf, textOf, type XmlElement } from '../../../java/xml';
import type { Catalog, XmlFile } from './catalog';
import { splitPackages } from './scan';
import { startAt, type Start } from './start-sites';

function parameterIn(parameters: XmlElement[], name: string): string | undefined {
  return textOf(parameters.find((each) => textOf(each, 'param-name') === name), 'param-value');
}

function startsIn({ source, root }: XmlFile, { codebase }: Catalog): Start[] {
  const shared = childrenOf(root, 'context-param');
  const profiles = splitPackages([parameterIn(shared, 'spring.profiles.active') ?? parameterIn(shared, 'spring.profiles.default') ?? '']);
  const start = ({ pos, end }: XmlElement, parameters: XmlElement[], place: Start['place'], byDefault: string): Start => {
    const names = splitPackages([parameterIn(parameters, 'contextConfigLocation') ?? byDefault]);
    const location = source.locate(pos, end);
    if (!parameterIn(parameters, 'contextClass')?.includes('AnnotationConfig')) return startAt(location, { place, profiles, resources: names });
    const classOf = (name: string): ReturnType<typeof codebase.classNamed> => codebase.classNamed(name, codebase.modules.moduleOf(source.path));
    const classes = names.flatMap((name) => classOf(name) ?? []);
    return startAt(location, { place, profiles, classes, kind: 'annotations', packages: names.filter((name) => !classOf(name)) });
  };
  const listeners = childrenOf(root, 'listener').filter((each) => textOf(each, 'listener-class')?.endsWith('ContextLoaderListener'));
  const servlets = childrenOf(root, 'servlet').filter((each) => textOf(each, 'servlet-class')?.endsWith('DispatcherServlet'));
  return [
    ...listeners.map((listener) => start(listener, shared, 'root', '/WEB-INF/applicationContext.xml')),
    ...servlets.map((servlet) => start(servlet, childrenOf(servlet, 'init-param'), 'servlet', `/WEB-INF/${textOf(servlet, 'servlet-name') ?? ''}-servlet.xml`)),
  ];
}

export function startsInWebXml(catalog: Catalog): Start[] {
  return [...catalog.xmlFiles].flatMap(([path, file]) => (posix.basename(path) === 'web.xml' ? startsIn(file, catalog) : []));
}
