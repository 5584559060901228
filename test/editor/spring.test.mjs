// The Spring example in the installed VSIX, with no Java extension and a real Maven.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { resultFile, root, writeFiles } from '../support/folders.mjs';
import { copyOfProject, QUICK } from '../support/jvm.mjs';
import { launchEditor } from './rig/editor.mjs';
import * as views from './rig/views.mjs';
import { codeLens, hover, lensTexts, openFile, runCommand, webview } from './rig/workbench.mjs';

const { activeFile, beanLabels, clickLens, expand, moveCursor, soon, statusItem, testLabels, testRow } = views;
/** Maven may have to fetch Spring first. */
const MAVEN = { timeout: 540_000 };
const XML = 'src/main/resources/menu.xml';
const RACK = `  <bean id="rack" class="cafe.Rack">
    <constructor-arg ref="cup"/>
  </bean>
</beans>`;

describe.runIf(process.platform === 'linux')('a Spring project', { timeout: 600_000 }, () => {
  let editor, page;
  const shoot = (name) => page.screenshot({ path: resultFile(`spring-${name}.png`), animations: 'disabled' });
  const card = (name) => webview(page).locator(`.card[data-bean="${name}"]`);

  beforeAll(async () => {
    const workspace = copyOfProject('examples/spring', 'a cafe');
    writeFiles(workspace, {
      [XML]: readFileSync(join(workspace, XML), 'utf8').replace('</beans>', RACK),
      'src/main/java/cafe/Rack.java': 'package cafe;\n\npublic record Rack(Cup cup) {}\n',
    });
    editor = await launchEditor({
      workspace,
      vsix: [join(root, 'beanscope.vsix')],
      settings: { ...views.QUIET_SETTINGS, 'workbench.colorTheme': 'Light Modern' },
      env: { MAVEN_OPTS: QUICK },
      viewport: { width: 1600, height: 900 },
    });
    ({ page } = editor);
    page.setDefaultTimeout(120_000);
    await openFile(page, 'Till.java');
  }, 300_000);
  afterEach(({ task }) => task.result?.state === 'fail' && shoot(`failure-${task.id}`));
  afterAll(() => editor?.close());

  test('has lenses, hovers and warnings in Java', async () => {
    await soon(() => lensTexts(page)).toEqual(['singleton', '1 holder', 'keeps one Ticket', 'what if…']);
    await soon(() => page.locator('.squiggly-warning').count()).toBe(1);
    await views.showBeans(page);
    await soon(() => beanLabels(page)).toEqual(expect.arrayContaining(['Till, warning, 1 holder', 'Cup, 2 holders']));
    await (await hover(page, 'Till')).getByText('Held by').waitFor();
    await shoot('java');
  });

  test('and in XML, from where Go to Definition leads to the bean, and Go to References back', async () => {
    await openFile(page, 'menu.xml');
    await codeLens(page, 'keeps one Cup').waitFor();
    await soon(() => page.locator('.squiggly-warning').count()).toBe(1);
    await (await hover(page, 'cup')).getByText('of its own, and keeps it').waitFor();
    await shoot('xml');
    await moveCursor(page, 10, 28);
    await runCommand(page, 'Go to Definition');
    await soon(() => activeFile(page)).toContain('Cup.java');
    await codeLens(page, '2 holders').waitFor();
    await runCommand(page, 'Go to References');
    for (const file of ['Barista.java', 'menu.xml']) await page.locator('.peekview-widget .ref-tree').getByText(file).waitFor();
    await page.keyboard.press('Escape');
  });

  test('predicts counts, in lens and graph', async () => {
    await runCommand(page, 'Beanscope: Predict Instance Counts');
    await codeLens(page, '4 predicted').waitFor();
    await soon(() => card('Cup').locator('.predicted').textContent()).toBe('≈4');
  });

  test('mvn test gives counts, contexts and a timeline', async () => {
    await runCommand(page, 'Beanscope: Run Tests with Instance Counts');
    await views.toast(page, /mvn test passed. It built 27 instances of your beans in 2 contexts/).waitFor(MAVEN);
    await runCommand(page, 'Notifications: Clear All Notifications');
    await runCommand(page, 'View: Toggle Panel Visibility');
    await soon(() => card('Cup').locator('.count').textContent()).toBe('×6');
    await codeLens(page, '6 instances observed').waitFor();
    await card('Till').click();
    await webview(page).getByText('2 contexts: Till was built in 2').click();
    await webview(page).getByText('property cafe.price').first().waitFor();
    await shoot('contexts');
    await webview(page).locator('[data-choice="timeline"]').click();
    await webview(page).locator('[data-choice="observed"]').click();
    await soon(() => webview(page).locator('.bars[data-bean="Till"] .bar').count()).toBe(2);
    await shoot('timeline');
  });

  test('a lens runs one test method', async () => {
    await runCommand(page, 'View: Close All Editor Groups');
    await openFile(page, 'OrderTest.java');
    await soon(() => codeLens(page, /^Run with instance counts/).count()).toBe(3);
    await clickLens(codeLens(page, /^Run with instance counts/).last(), statusItem(page).getByText('counting'));
    await codeLens(page, /built \d+ instances/).waitFor(MAVEN);
    await runCommand(page, 'Testing: Focus on Test Explorer View');
    for (const name of ['a cafe', 'OrderTest.java', /^OrderTest(?!\.)/]) await expand(testRow(page, name));
    const states = [
      /^aNewGuestGetsANewCard built 11 instances \(Passed\)/,
      /^aRegular\w+ \(Not yet run\)/,
      /TillTest.java \(Not yet run\)/,
    ];
    await soon(() => testLabels(page)).toEqual(expect.arrayContaining(states.map((state) => expect.stringMatching(state))));
    await shoot('test');
  });
});
