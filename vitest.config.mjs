import { defineConfig } from 'vitest/config';

const ALL = ['test/{unit,container,runs,panel,editor}/*.test.{ts,mjs}'];
/** One at a time: VS Code needs a core to itself, and Maven 3.8 does not lock the repository that it downloads to. */
const SERIAL = [
  'test/editor/*.test.mjs',
  'test/runs/{chosen-tests,fixes-spring,installing,jvm,jvm-launch,spring-programs}.test.mjs',
];

/** `npm test` runs the two side by side. */
const LANES = { serial: { include: SERIAL, fileParallelism: false }, free: { include: ALL, exclude: SERIAL } };

export default defineConfig({
  test: {
    ...(LANES[process.env.TEST_LANE] ?? { include: ALL }),
    globalSetup: 'test/support/scratch-space.mjs',
    testTimeout: 240_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 45_000, interval: 100 } },
  },
});
