import type { TypeParameter, TypeRef } from '../facts';
import { childOf, childOfType, type Node } from './parser';

const isAnnotation = ({ type }: Node): boolean => type.endsWith('annotation');

export function typeOf(node: Node, text: string): TypeRef {
  const { pos, end } = node;
  const parts = node.children.filter((child) => !isAnnotation(child));
  const [first] = parts;
  const last = parts.at(-1);
  if (node.type === 'generic_type' && first) {
    const args = childOfType(node, 'type_arguments')?.children.map((arg) => typeOf(arg, text)) ?? [];
    return { ...typeOf(first, text), args, pos, end };
  }
  if (node.type === 'array_type' && first && last)
    return { ...typeOf(first, text), dims: text.slice(last.pos, last.end).split('[').length - 1, pos, end };
  if (node.type === 'annotated_type' && last) return typeOf(last, text);
  if (node.type === 'wildcard') {
    const bound = last ? typeOf(last, text) : { name: 'Object', args: [], dims: 0 };
    return { ...bound, wildcard: first?.type === 'super' ? 'super' : 'extends', pos, end };
  }
  const name = node.type === 'scoped_type_identifier' ? parts.map((part) => typeOf(part, text).name).join('.') : text.slice(pos, end);
  return { name, args: [], dims: 0, pos, end };
}

export function typeParametersOf(declaration: Node, text: string): TypeParameter[] {
  return (childOf(declaration, 'type_parameters')?.children ?? []).map((parameter) => {
    const name = childOfType(parameter, 'type_identifier') ?? parameter;
    const bound = childOfType(parameter, 'type_bound')?.children[0];
    return { name: text.slice(name.pos, name.end), bound: bound ? typeOf(bound, text) : null };
  });
}
