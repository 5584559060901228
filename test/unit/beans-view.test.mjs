import { describe, expect, test } from 'vitest';
import { wiringSignature } from '../../analyzer/model/wiring-signature';
import { Snapshot } from '../../extension/analysis/snapshot';
import { BeanRows } from '../../extension/navigation/bean-rows';
import { inMarkdown, inTerminal, withoutIcons } from '../../extension/plain-text';
import { analyzeApp } from '../support/nest-project.mjs';

const APP = `@Injectable() class Store {}
  @Injectable() class Shop { constructor(store: Store) {} }
  @Module({ providers: [Store, Shop] }) class AppModule {}`;

describe('the wiring', () => {
  const signatureOf = (source) => wiringSignature(analyzeApp(source));

  test('is the same after a comment, a moved line or a change inside a method', () => {
    const edited = `// A comment.\n\n${APP.replace('[Store, Shop]', '[Shop,\nStore]').replace('Store {}', 'Store { sell() {} }')}`;
    expect(signatureOf(edited)).toBe(signatureOf(APP));
  });

  test.each([
    ['a scope', '@Injectable() class Store', '@Injectable({ scope: Scope.TRANSIENT }) class Store'],
    ['an injection', 'store: Store', ''],
    ['a bean', '[Store, Shop]', '[Store]'],
  ])('differs by %s', (_, before, after) => expect(signatureOf(APP.replace(before, after))).not.toBe(signatureOf(APP)));
});

test('4,000 beans of one scope are each listed once, in short lists', () => {
  const report = analyzeApp(APP);
  const store = report.bean('Store');
  const beans = Array.from({ length: 4000 }, (_, at) => ({
    ...store,
    id: `bean${at}`,
    location: { ...store.location, file: `src/main/area${at % 10}/part${Math.floor(at / 10) % 20}/Bean${at}.ts` },
  }));
  const listed = [];
  const walk = (rows) => {
    expect(rows.length).toBeLessThanOrEqual(60);
    expect(new Set(rows.map(({ key }) => key)).size).toBe(rows.length);
    for (const { bean, children } of rows) {
      if (bean) listed.push(bean.id);
      else walk(children());
    }
  };
  walk(new BeanRows({ snapshot: new Snapshot({ ...report, beans, injections: [] }), observation: null }).top());
  expect(listed.sort()).toEqual(beans.map(({ id }) => id).sort());
});

test('markup in a name is disarmed', () => {
  expect(withoutIcons('$(zap) $(rm -rf)')).toBe('\\$(zap) $(rm -rf)');
  expect(inMarkdown('[a](b) www.c.d')).toBe('\\[a\\]\\(b\\) www\\.c.d');
  expect(inTerminal('a\u001b[2Jb\n')).toBe('a [2Jb ');
});
