// The constructors that Lombok writes.
import { entryOf, memoized } from '../model/collections';
import type { Codebase } from './codebase';
import type { Annotation, Declared, Variable } from './facts';
import type { JavaClass } from './java-file';
import { importsOf, resolveName } from './names';

export interface ImpliedConstructor {
  /** Each goes into the field of its name. */
  parameters: Variable[];
  /** The text of `onConstructor`, which names the annotations that it gets. */
  marks: string;
  isPrivate: boolean;
}

/** How far above the analysed folder a `lombok.config` is looked for. */
const FOLDERS_ABOVE = 4;

function lombokAnnotation({ annotations }: Declared, name: string, owner: JavaClass): Annotation | undefined {
  return annotations.find((annotation) => {
    if (annotation.name !== name && !annotation.name.endsWith(`.${name}`)) return false;
    const { qualified } = resolveName(annotation.name, owner, owner.file);
    return (qualified === null ? importsOf(owner.file).onDemand : [qualified]).some((each) => each.startsWith('lombok'));
  });
}

const copyableByFolder = memoized<Codebase, Map<string, string[]>>(() => new Map());

function copyableIn(folder: string, codebase: Codebase): string[] {
  return entryOf(copyableByFolder(codebase), folder, () => {
    const { project } = codebase;
    const path = `${folder}lombok.config`;
    const isAbove = folder.startsWith('../');
    const text = ((isAbove ? project.exists(path) : project.isListed(path)) && project.file(path)?.text) || '';
    const own = [...text.matchAll(/^\s*lombok\.copyableAnnotations\s*\+=\s*(\S+)/gim)].map(([, name = '']) => name.split('.').at(-1) ?? '');
    if (/^\s*config\.stopBubbling\s*=\s*true/im.test(text) || folder === '../'.repeat(FOLDERS_ABOVE)) return own;
    return [...own, ...copyableIn(isAbove || folder === '' ? `../${folder}` : folder.replace(/[^/]+\/$/, ''), codebase)];
  });
}

/** A parameter has its field's annotations only where `lombok.config` lists them, or where they speak of null. */
function asParameter(field: Variable, { file }: JavaClass): Variable {
  const copyable = field.annotations.length > 0 ? copyableIn(file.source.path.replace(/[^/]+$/, ''), file.codebase) : [];
  const isCopied = ({ name }: Annotation): boolean => /Null/.test(name) || copyable.includes(name.split('.').at(-1) ?? '');
  return { ...field, annotations: field.annotations.filter(isCopied) };
}

export function lombokConstructorsOf(owner: JavaClass, hasWritten: boolean): ImpliedConstructor[] {
  const has = (name: string, on: Declared = owner.facts): Annotation | undefined => lombokAnnotation(on, name, owner);
  const defaults = has('FieldDefaults');
  const allFinal = has('Value') !== undefined || (defaults !== undefined && /makeFinal\s*=\s*true/.test(owner.textOf(defaults)));
  const isFinal = (field: Variable): boolean => field.modifiers.includes('final') || (allFinal && !has('NonFinal', field));
  const fields = owner.facts.fields.filter(({ modifiers }) => !modifiers.includes('static'));
  const required = fields.filter((field) => !field.value && (isFinal(field) || has('NonNull', field)));
  const all = fields.filter((field) => !field.value || !isFinal(field));
  const make = (annotation: Annotation | undefined, parameters: Variable[]): ImpliedConstructor[] => {
    const marks = annotation ? owner.textOf(annotation) : '';
    return annotation ? [{ parameters: parameters.map((field) => asParameter(field, owner)), marks, isPrivate: marks.includes('PRIVATE') }] : [];
  };
  const asked = [...make(has('NoArgsConstructor'), []), ...make(has('RequiredArgsConstructor'), required), ...make(has('AllArgsConstructor'), all)];
  if (hasWritten || asked.length > 0) return asked;
  const implying = has('Value') ?? has('Builder');
  return implying ? make(implying, all) : make(has('Data'), required);
}
