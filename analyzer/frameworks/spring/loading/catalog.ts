// What a project has that a context could load: the classes that matter to Spring, and its XML files.
import { posix } from 'node:path';
import type { BuildModule } from '../../../java/build-modules';
import type { Codebase } from '../../../java/codebase';
import type { JavaClass, JavaFile } from '../../../java/java-file';
import { methodsOf } from '../../../java/members';
import { supertypesOf, typeOfClass } from '../../../java/types';
import { extractXml, type XmlElement } from '../../../java/xml';
import { entryOf, memoized } from '../../../model/collections';
import type { Gap } from '../../../model/finding';
import { escapeRegExp } from '../../../model/words';
import { isJvmTestPath } from '../../../project/file-kinds';
import { NAME_PART, type SourceFile } from '../../../project/source-file';
import { classMetas, find, memberMetas } from '../annotations';

export interface XmlFile {
  source: SourceFile;
  root: XmlElement;
}

const QUALIFIER = String.raw`(?:[${NAME_PART}.]+\.)?`;

/** An interface that extends a name with this end. Each `extends` looks only a short way, so that no text takes long. */
const extending = (end: string): string =>
  String.raw`\bextends\s(?=(?:(?!\bextends\s)[^{]){0,2000}?${end}(?![${NAME_PART}]))(?<=\binterface\s[^{]{1,2000})`;

/** A file without any of these has no bean and starts no context, unless an annotation or interface of the user's says so. */
const DECLARES_BEANS = new RegExp(
  String.raw`@${QUALIFIER}(?:Component|Service|Repository|(?:Rest)?Controller|\w*Configuration|Spring\w+Application|Named|ManagedBean|\w+Component|GrpcService|FeignClient|Mapper\b|Qualifier\s+(?:public\s+)?@)|${extending('Repository')}`,
);
export const NAMES_SPRING = /\borg\.springframework\b/;
const NAMES_LIBRARY = /\borg\.springframework\b|\b(?:javax|jakarta)\.(?:inject|annotation)\b|\borg\.apache\.ibatis\b/;
const declaresBeans = memoized(({ text }: SourceFile) => NAMES_LIBRARY.test(text) && DECLARES_BEANS.test(text));

export const isUnder = (packageName: string, base: string): boolean =>
  base === '' || packageName === base || packageName.startsWith(`${base}.`);

/** Scanning takes a class that can be built by itself, or an abstract one with a lookup method. */
export function isBuildable(owner: JavaClass): boolean {
  const { kind, modifiers } = owner.facts;
  const isInner =
    owner.outer !== null && kind === 'class' && !modifiers.includes('static') && owner.outer.facts.kind !== 'interface';
  if (isInner || kind === 'enum' || kind === 'annotation') return false;
  return !owner.isAbstract || methodsOf(typeOfClass(owner)).some((method) => find(memberMetas(method), 'Lookup'));
}

export const isComponent = (owner: JavaClass): boolean => find(classMetas(owner), 'Component') !== undefined;

export function extendsRepository(owner: JavaClass): boolean {
  return (
    owner.facts.kind === 'interface' &&
    (find(classMetas(owner), 'RepositoryDefinition') !== undefined ||
      supertypesOf(typeOfClass(owner)).some(
        ({ name, qualified, declaration }) =>
          !declaration && name.endsWith('Repository') && (qualified ?? '.data.').includes('.data.'),
      ))
  );
}

export class Catalog {
  readonly classes: JavaClass[];
  readonly xmlFiles = new Map<string, XmlFile>();
  /** XML files that are not well-formed. */
  readonly broken = new Map<string, Gap>();
  private readonly components = new Map<BuildModule, JavaClass[]>();

  constructor(readonly codebase: Codebase) {
    const files = new Set<JavaFile>(codebase.sources.filter(declaresBeans).map((source) => codebase.fileOf(source)));
    for (let fresh = [...files]; fresh.length > 0;) {
      const patterns = fresh.flatMap((file) => file.allClasses()).flatMap((owner) => this.usesOf(owner));
      const pattern = new RegExp(patterns.join('|'));
      fresh = patterns.length > 0 ? codebase.filesWhere((text) => pattern.test(text)).filter((file) => !files.has(file)) : [];
      for (const file of fresh) files.add(file);
    }
    this.classes = [...files].sort((a, b) => (a.source.path < b.source.path ? -1 : 1)).flatMap((file) => file.allClasses());
    for (const path of codebase.project.files()) if (path.endsWith('.xml') && !isJvmTestPath(path)) this.readXml(path);
  }

  /** How another file makes a bean with this class's help, without naming Spring. */
  private usesOf(owner: JavaClass): string[] {
    const name = escapeRegExp(owner.name);
    if (owner.facts.kind === 'annotation') return isComponent(owner) ? [`@${QUALIFIER}${name}(?![${NAME_PART}])`] : [];
    const isBase = owner.facts.typeParameters.length > 0 || find(classMetas(owner), 'NoRepositoryBean');
    return isBase && extendsRepository(owner) ? [extending(`(?<![${NAME_PART}])${name}`)] : [];
  }

  private readXml(path: string): void {
    const { project } = this.codebase;
    const source = path.endsWith('pom.xml') ? null : project.file(path);
    if (!source?.text.includes('springframework') || !/[<:](?:beans|web-app)[\s>]/.test(source.text)) return;
    const { root, error } = project.facts.of(source, extractXml);
    if (error) {
      const message = `${posix.basename(path)} was read only up to here: ${error.message}. Nothing is reported on its beans.`;
      this.broken.set(path, { message, location: source.locate(Math.max(error.pos - 1, 0), error.pos) });
    }
    if (root?.name === 'beans' || root?.name === 'web-app') this.xmlFiles.set(path, { source, root });
  }

  /** Gradle's scripts can add dependencies in ways that are not read, so there a module's imports count too. */
  classPathOf = memoized((module: BuildModule): Set<BuildModule> => {
    const { modules } = this.codebase;
    const reached = new Set(modules.classPathOf(module));
    for (const each of reached)
      if (!each.buildFiles.some((path) => path.endsWith('pom.xml')))
        for (const imported of this.importedBy(each)) for (const next of modules.classPathOf(imported)) reached.add(next);
    return reached;
  });

  private importedBy = memoized((module: BuildModule): BuildModule[] => {
    const { packages, modules } = this.codebase;
    const imports = new Set(
      this.classes.flatMap(({ file, outer }) => (file.module === module && !outer ? file.facts.imports : [])),
    );
    return [...imports].flatMap((name) => {
      const dot = name.lastIndexOf('.');
      const [only, other] =
        packages.get(name.slice(0, dot))?.filter(({ path }) => path.endsWith(`/${name.slice(dot + 1)}.java`)) ?? [];
      return only && !other ? modules.moduleOf(only.path) : [];
    });
  });

  /** Of two classes of one name on a class path, the nearer hides the other. */
  private visible(classes: JavaClass[], module: BuildModule): JavaClass[] {
    const classPath = this.classPathOf(module);
    return classes.filter(
      (owner) => classPath.has(owner.file.module) && this.codebase.classNamed(owner.qualified, module) === owner,
    );
  }

  /** The classes of `classes` that a module can see. */
  classesFor(module: BuildModule): JavaClass[] {
    return entryOf(this.components, module, () => this.visible(this.classes, module));
  }

  /** Every class below some packages, which parses all of their files that `mayHold` lets through. */
  classesUnder(bases: string[], module: BuildModule, mayHold: (text: string) => boolean = () => true): JavaClass[] {
    const sources = [...this.codebase.packages].flatMap(([name, files]) =>
      bases.some((base) => isUnder(name, base)) ? files : [],
    );
    return this.visible(
      sources.filter(({ text }) => mayHold(text)).flatMap((source) => this.codebase.fileOf(source).allClasses()),
      module,
    );
  }
}
