// Writes projects of any size. In a wide one, each bean injects the one before it in its feature and one of the feature
// before. In a chain, each injects only the next, so that the first one reaches all the others.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const BEANS_PER_FEATURE = 10;
const METHODS = Array.from({ length: 8 }, (_, index) => index);

const lines = (items, line) => items.map(line).join('\n');
const moduleOf = (feature) => `Feature${feature}Module`;
const keyOf = ({ name }) => name.toLowerCase();

function featuresOf(count, shape) {
  const beans = Array.from({ length: count }, (_, index) => {
    const [feature, place] = [Math.floor(index / BEANS_PER_FEATURE), index % BEANS_PER_FEATURE];
    return { name: `Service${feature}x${place}`, feature, place };
  });
  for (const [index, bean] of beans.entries()) {
    const needs = shape === 'chain' ? [beans[index + 1]] : [bean.place > 0 && beans[index - 1], beans[index - BEANS_PER_FEATURE]];
    bean.needs = needs.filter(Boolean);
  }
  const features = Array.from({ length: Math.ceil(count / BEANS_PER_FEATURE) }, (_, index) => ({
    index,
    beans: beans.slice(index * BEANS_PER_FEATURE, (index + 1) * BEANS_PER_FEATURE),
  }));
  return { features, top: shape === 'chain' ? beans[0] : beans.at(-1) };
}

const scriptMethod = (index) => `
  /** Finds the rows of page ${index}. */
  async page${index}(filter: { owner: string; limit?: number }): Promise<string[]> {
    const rows = [filter.owner, String(filter.limit ?? ${index})];
    return rows.filter((row) => row.length > ${index}).map((row) => \`page: \${row}\`);
  }`;

const fields = (needs, decorator = () => '') =>
  `constructor(${needs.map((need) => `${decorator(need)}private readonly ${keyOf(need)}: ${need.name}`).join(', ')}) {}`;
const names = (beans) => beans.map(({ name }) => name).join(', ');
const features = (all) => all.map(({ index }) => moduleOf(index)).join(', ');

/** For each library: what a bean's file imports, its decorator and members, a feature's wiring, and the start of the program. */
const SCRIPTS = {
  nest: {
    imports: "import { Injectable } from '@nestjs/common';",
    decorator: '@Injectable()',
    members: fields,
    feature({ index, beans }) {
      const others = [...new Set(beans.flatMap(({ needs }) => needs.map(({ feature }) => feature)))].filter((n) => n !== index);
      return `import { Module } from '@nestjs/common';
${lines(others, (other) => `import { ${moduleOf(other)} } from '../feature${other}';`)}
const services = [${names(beans)}];
@Module({ imports: [${others.map(moduleOf).join(', ')}], providers: services, exports: services })
export class ${moduleOf(index)} {}`;
    },
    main: (all, top) => `import { NestFactory } from '@nestjs/core';\nvoid NestFactory.create(${moduleOf(top.feature)});`,
  },
  inversify: {
    imports: "import { inject, injectable } from 'inversify';",
    decorator: '@injectable()',
    members: (needs) => fields(needs, ({ name }) => `@inject(${name}) `),
    feature: ({ index, beans }) => `import { ContainerModule } from 'inversify';
export const ${moduleOf(index)} = new ContainerModule(({ bind }) => {
${lines(beans, ({ name }) => `  bind(${name}).toSelf().inSingletonScope();`)}
});`,
    main: (all, top) => `import { Container } from 'inversify';
const container = new Container();
container.load(${features(all)});
container.get(${top.name});`,
  },
  tsyringe: {
    imports: "import { injectable } from 'tsyringe';",
    decorator: '@injectable()',
    members: fields,
    feature: ({ index, beans }) => `import { container } from 'tsyringe';
export function ${moduleOf(index)}(): void {
${lines(beans, ({ name }) => `  container.registerSingleton(${name});`)}
}`,
    main: (all, top) => `import { container } from 'tsyringe';
${lines(all, ({ index }) => `${moduleOf(index)}();`)}
container.resolve(${top.name});`,
  },
  awilix: {
    imports: '',
    decorator: '',
    members: (needs) =>
      `constructor({ ${needs.map(keyOf).join(', ')} }: { ${needs.map((need) => `${keyOf(need)}: ${need.name}`).join('; ')} }) {}`,
    feature: ({ index, beans }) => `import { asClass } from 'awilix';
export const ${moduleOf(index)} = {
${lines(beans, (bean) => `  ${keyOf(bean)}: asClass(${bean.name}).singleton(),`)}
};`,
    main: (all, top) => `import { createContainer } from 'awilix';
const container = createContainer();
${lines(all, ({ index }) => `container.register(${moduleOf(index)});`)}
container.resolve('${keyOf(top)}');`,
  },
  container: {
    imports: "import { Component, inject } from 'beanscope/container';",
    decorator: '@Component()',
    members: (needs) => lines(needs, (need) => `private readonly ${keyOf(need)} = inject(${need.name});`),
    feature: ({ index, beans }) => `export const ${moduleOf(index)} = [${names(beans)}];`,
    main: (all) => `import { createContext } from 'beanscope/container';
void createContext({ beans: [${all.map(({ index }) => `...${moduleOf(index)}`).join(', ')}] });`,
  },
};

function* scriptFiles(library, { features: all, top }) {
  for (const feature of all) {
    const folder = `feature${feature.index}`;
    for (const { name, needs } of feature.beans) {
      const from = (need) => (need.feature === feature.index ? `./${need.name}` : `../feature${need.feature}`);
      const imports = lines(needs, (need) => `import { ${need.name} } from '${from(need)}';`);
      const body = `  ${library.members(needs)}\n${lines(METHODS, scriptMethod)}`;
      yield [
        `${folder}/${name}.ts`,
        `${library.imports}\n${imports}\n\n${library.decorator}\nexport class ${name} {\n${body}\n}`,
      ];
    }
    const files = [...feature.beans.map(({ name }) => name), 'module'];
    yield [`${folder}/index.ts`, lines(files, (name) => `export * from './${name}';`)];
    const imports = lines(feature.beans, ({ name }) => `import { ${name} } from './${name}';`);
    yield [`${folder}/module.ts`, `${imports}\n${library.feature(feature)}`];
  }
  const imports = lines(all, ({ index }) => `import { ${moduleOf(index)} } from './feature${index}';`);
  yield ['main.ts', `${imports}\nimport { ${top.name} } from './feature${top.feature}';\n${library.main(all, top)}`];
}

const javaMethod = (index) => `
    /** Finds the rows of page ${index}. */
    public List<String> page${index}(String owner, int limit) {
        List<String> rows = List.of(owner, String.valueOf(limit));
        return rows.stream().filter(row -> row.length() > ${index}).map(row -> "page: " + row).toList();
    }`;

function* springFiles({ features: all }) {
  for (const { name, feature, needs } of all.flatMap(({ beans }) => beans))
    yield [
      `src/main/java/shop/feature${feature}/${name}.java`,
      `package shop.feature${feature};

import java.util.List;
import org.springframework.stereotype.Service;
${lines(needs, (need) => `import shop.feature${need.feature}.${need.name};`)}

@Service
public class ${name} {
${lines(needs, (need) => `    private final ${need.name} ${keyOf(need)};`)}

    public ${name}(${needs.map((need) => `${need.name} ${keyOf(need)}`).join(', ')}) {
${lines(needs, (need) => `        this.${keyOf(need)} = ${keyOf(need)};`)}
    }
${lines(METHODS, javaMethod)}
}`,
    ];
  yield [
    'src/main/java/shop/Shop.java',
    `package shop;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class Shop {
    public static void main(String[] args) {
        SpringApplication.run(Shop.class, args);
    }
}`,
  ];
}

export const FRAMEWORKS = ['spring', ...Object.keys(SCRIPTS)];
export const SHAPES = ['wide', 'chain'];

/** Writes a project of `beans` singletons, each in a file of its own. */
export function generateProject(folder, beans, { framework = 'nest', shape = 'wide' } = {}) {
  const layout = featuresOf(beans, shape);
  for (const [path, text] of framework === 'spring' ? springFiles(layout) : scriptFiles(SCRIPTS[framework], layout)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), `${text}\n`);
  }
  return folder;
}
