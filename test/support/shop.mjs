// A small Nest application for the probe's tests, compiled as a user's build would compile it.
import ts from 'typescript';
import { linkPackages, NEST, scratchFolder, writeFiles } from './folders.mjs';

const SHOP = `import 'reflect-metadata';
import { Inject, Injectable, Module, Scope } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
@Injectable({ scope: Scope.TRANSIENT }) export class Log {}
@Injectable() export class Stock { secret = 'hunter2'; constructor(log: Log) {} }
@Injectable({ scope: Scope.REQUEST }) export class Cart { constructor(stock: Stock) {} }
@Injectable() export class Receipt { constructor(stock: Stock) {} }
@Injectable() export class Till {
  @Inject() log: Log;
  constructor(private ref: ModuleRef, @Inject('RATE') rate: number) {}
  async sell() { await this.ref.resolve(Cart); return this.ref.create(Receipt); }
}
@Module({ providers: [Log, Stock, Cart, Till, { provide: 'RATE', useFactory: async () => 19 }, { provide: 'STOCK', useExisting: Stock }] })
export class ShopModule {}
`;

export const MAIN = `import { NestFactory } from '@nestjs/core';
import { ShopModule, Till } from './shop.js';
async function main() {
  const app = await NestFactory.createApplicationContext(ShopModule, { logger: false });
  for (const _ of [1, 2, 3]) await app.get(Till).sell();
  await app.close();
  console.log('sold');
}
main();
`;

/** What MAIN builds. */
export const MAIN_COUNTS = { Log: 2, Stock: 1, Cart: 3, Till: 1, Receipt: 3, RATE: 1 };

/** Writes the sources to src/ and their compiled forms to dist/, beside a real Nest of that version. */
export function shopProject(version, format, sources, manifest = {}) {
  const compilerOptions = {
    target: 'es2022',
    module: format === 'module' ? 'esnext' : 'commonjs',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    useDefineForClassFields: false,
  };
  const files = Object.entries({ shop: SHOP, ...sources }).flatMap(([name, text]) => [
    [`src/${name}.ts`, text],
    [`dist/${name}.js`, ts.transpileModule(text, { compilerOptions }).outputText],
  ]);
  const own = {
    type: format,
    dependencies: { '@nestjs/core': String(version) },
    jest: { roots: ['dist'], transform: {} },
    ...manifest,
  };
  return linkPackages(
    writeFiles(scratchFolder("it's a shop"), { ...Object.fromEntries(files), 'package.json': own }),
    NEST[version],
  );
}
