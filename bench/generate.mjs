import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SERVICES_PER_MODULE = 10;

function service(name, dependencies) {
  const methods = Array.from(
    { length: 8 },
    (_, index) => `
  /** Finds the rows of page ${index}. */
  async page${index}(filter: { owner: string; limit?: number }): Promise<string[]> {
    const rows = [filter.owner, String(filter.limit ?? ${index})];
    return rows.filter((row) => row.length > ${index}).map((row) => \`${name}: \${row}\`);
  }`,
  );
  return `import { Injectable } from '@nestjs/common';
${dependencies.map(({ name: other, from }) => `import { ${other} } from '${from}';`).join('\n')}

@Injectable()
export class ${name} {
  constructor(${dependencies.map(({ name: other }, index) => `private readonly dependency${index}: ${other}`).join(', ')}) {}
${methods.join('\n')}
}
`;
}

/** Writes a Nest project in which each service injects the one before it and one of the module before. */
export function generateProject(folder, beans) {
  const modules = Math.ceil(beans / SERVICES_PER_MODULE);
  for (let module = 0; module < modules; module += 1) {
    const names = Array.from({ length: SERVICES_PER_MODULE }, (_, index) => `Service${module}x${index}`);
    const write = (name, text) => writeFileSync(join(folder, `feature${module}`, `${name}.ts`), text);
    mkdirSync(join(folder, `feature${module}`), { recursive: true });
    names.forEach((name, index) => {
      const near = index > 0 ? [{ name: names[index - 1], from: `./${names[index - 1]}` }] : [];
      const far = module > 0 ? [{ name: `Service${module - 1}x${index}`, from: `../feature${module - 1}` }] : [];
      write(name, service(name, [...near, ...far]));
    });
    write('index', [...names, 'module'].map((name) => `export * from './${name}';\n`).join(''));
    write(
      'module',
      `import { Module } from '@nestjs/common';
${module > 0 ? `import { Feature${module - 1}Module } from '../feature${module - 1}';` : ''}
${names.map((name) => `import { ${name} } from './${name}';`).join('\n')}
const services = [${names.join(', ')}];
@Module({ imports: [${module > 0 ? `Feature${module - 1}Module` : ''}], providers: services, exports: services })
export class Feature${module}Module {}
`,
    );
  }
  const last = `Feature${modules - 1}Module`;
  writeFileSync(
    join(folder, 'main.ts'),
    `import { NestFactory } from '@nestjs/core';\nimport { ${last} } from './feature${modules - 1}';\nvoid NestFactory.create(${last});\n`,
  );
}
