import { analyze } from '../../analyzer/analyze';
import { openProject } from '../../analyzer/open-project';
import { scratchFolder, writeFiles } from './folders.mjs';

export const IMPORTS = `import { applyDecorators, Body, ConfigurableModuleBuilder, Controller, forwardRef, Get, Global, Inject, Injectable, mixin, Module, Optional, Scope, UseGuards, UseInterceptors } from '@nestjs/common';
import { APP_GUARD, ContextIdFactory, ModuleRef, NestFactory, REQUEST } from '@nestjs/core';
import { Cron, Timeout } from '@nestjs/schedule';
`;

export const START = '\nNestFactory.create(AppModule);\n';

/** A report, with short ways to say what is in it. */
export function readable(report) {
  const label = (id) => report.beans.filter((bean) => bean.id === id).map((bean) => bean.className ?? bean.name)[0] ?? null;
  const own = report.beans.filter((bean) => !bean.external);
  return {
    ...report,
    label,
    bean: (name) => report.beans.find((bean) => label(bean.id) === name),
    names: own.map(({ id }) => label(id)).sort(),
    scopes: Object.fromEntries(own.map((bean) => [label(bean.id), bean.effectiveScope])),
    edges: [...new Set(report.injections.map(({ from, to }) => `${label(from)} > ${label(to)}`))].sort(),
    warnings: report.findings
      .filter(({ severity }) => severity !== 'info')
      .map(({ severity, rule, bean }) => `${severity} ${rule} ${label(bean)}`)
      .sort(),
    gapTexts: report.gaps.map(({ message }) => message),
  };
}

export function analyzeFolder(folder) {
  return readable(analyze(openProject(folder, { cache: false })));
}

export function analyzeFiles(files) {
  return analyzeFolder(writeFiles(scratchFolder(), files));
}

/** Analyses one file that defines an AppModule. Nest's imports and the start of the application are added. */
export function analyzeApp(source, { version, files } = {}) {
  const manifest = version ? { 'package.json': { dependencies: { '@nestjs/core': `^${version}.0.0` } } } : {};
  return analyzeFiles({ 'main.ts': IMPORTS + source + START, ...manifest, ...files });
}
