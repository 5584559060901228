import type { Expr } from './facts';

const LONGEST = 100;

function print(expr: Expr): string {
  switch (expr.kind) {
    case 'literal':
      return typeof expr.value === 'string' ? `'${expr.value}'` : String(expr.value);
    case 'name':
      return expr.name;
    case 'this':
    case 'super':
      return expr.kind;
    case 'member':
      return `${print(expr.of)}.${expr.name}`;
    case 'index':
      return `${print(expr.of)}[${print(expr.index)}]`;
    case 'call':
      return `${print(expr.callee)}(${expr.args.map(print).join(', ')})`;
    case 'new':
      return `new ${print(expr.callee)}(${expr.args.map(print).join(', ')})`;
    case 'array':
      return `[${expr.items.map(print).join(', ')}]`;
    case 'spread':
      return `...${print(expr.of)}`;
    case 'binary':
      return `(${print(expr.left)} ${expr.operator} ${print(expr.right)})`;
    case 'unary':
      return `${expr.operator === '!' ? '!' : 'typeof '}${print(expr.of)}`;
    case 'import':
      return `import('${expr.specifier}')`;
    case 'object':
      return '{…}';
    default:
      return '…';
  }
}

/** An expression as one short line, the same however the source spaces, quotes or casts it. */
export function printExpr(expr: Expr): string {
  const text = print(expr).replace(/\s+/g, ' ');
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text;
}
