import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/{unit,container,runs,panel,editor}/*.test.{ts,mjs}'],
    globalSetup: 'test/support/scratch-space.mjs',
    testTimeout: 120_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000, interval: 100 } },
  },
});
