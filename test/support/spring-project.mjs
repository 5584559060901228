import { analyzeWithPlans, prepare } from '../../analyzer/analyze';
import { openProject } from '../../analyzer/open-project';
import { scratchFolder, writeFiles } from './folders.mjs';
import { readable } from './nest-project.mjs';

export const JAVA_IMPORTS = [
  'java.util',
  'java.util.concurrent',
  'java.lang.annotation',
  'jakarta.annotation',
  'lombok',
  ...[
    'stereotype',
    'beans.factory',
    'beans.factory.annotation',
    'beans.factory.config',
    'boot',
    'boot.autoconfigure',
    'boot.autoconfigure.condition',
    'boot.context.properties',
    'context',
    'context.annotation',
    'context.support',
    'core.annotation',
    'scheduling.annotation',
    'transaction.annotation',
    'web.bind.annotation',
    'web.context.annotation',
  ].map((name) => `org.springframework.${name}`),
]
  .map((name) => `import ${name}.*;`)
  .concat('import org.springframework.beans.factory.annotation.Value;', 'import org.springframework.context.annotation.Scope;')
  .join(' ');

export const java = (code, name = 'shop') => `package ${name}; ${JAVA_IMPORTS}\n${code}\n`;

export const BOOT = '@SpringBootApplication @EnableScheduling @EnableAsync class App {}\n';

export function beansXml(content, attributes = '') {
  const schema = (name) => `http://www.springframework.org/schema/${name}`;
  const prefixes = ['aop', 'context', 'util', 'p', 'c'].map((name) => `xmlns:${name}="${schema(name)}"`);
  const places = ['beans', 'aop', 'context', 'util'].map((name) => `${schema(name)} ${schema(name)}/spring-${name}.xsd`);
  return `<beans xmlns="${schema('beans')}" ${prefixes.join(' ')} xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="${places.join(' ')}" ${attributes}>\n${content}\n</beans>\n`;
}

export async function analyzeJavaFolder(folder) {
  const project = openProject(folder, { cache: false });
  await prepare(project);
  return readable(analyzeWithPlans(project).report);
}

export const analyzeJavaFiles = (files) => analyzeJavaFolder(writeFiles(scratchFolder(), files));

/** One file of a Boot application, with the imports and the application's class added. */
export const analyzeBoot = (code, files = {}) => analyzeJavaFiles({ 'src/main/java/shop/App.java': java(BOOT + code), ...files });
