// The menu of quick fixes, as Playwright steps.
import { vi } from 'vitest';

export const offers = (page) => page.locator('.action-widget .monaco-list-row.action');

/** Repeats steps that a late list or a lost key can spoil. */
export const until = (page, steps) =>
  vi.waitFor(
    () =>
      steps().catch(async (error) => {
        await page.keyboard.press('Escape');
        throw error;
      }),
    { timeout: 140_000 },
  );

export async function chooseAction(page, title, whileOpen = () => {}) {
  await until(page, async () => {
    // In an open menu this key takes the first offer, so it is pressed again only once the last answer has come and gone.
    const answer = offers(page).or(page.locator('.monaco-editor-overlaymessage')).first();
    await answer.waitFor({ state: 'hidden', timeout: 10_000 });
    await page.keyboard.press('Control+.');
    await answer.waitFor({ timeout: 30_000 });
    await offers(page).filter({ hasText: title }).waitFor({ timeout: 1000 });
    await whileOpen();
    const index = (await offers(page).allTextContents()).findIndex((text) => text.includes(title));
    for (let step = 0; step < index; step++) await page.keyboard.press('ArrowDown');
    await offers(page).filter({ hasText: title }).and(page.locator('.focused')).waitFor({ timeout: 3000 });
  });
  await page.keyboard.press('Enter');
}
