import { defineConfig } from 'vitest/config';

const ALL = ['test/{unit,container,runs,panel,editor}/*.test.{ts,mjs}'];
/** One at a time: two VS Codes starve each other, and Maven 3.8 does not lock the repository that it downloads to. */
const SERIAL = [
  'test/editor/*.test.mjs',
  'test/runs/{chosen-tests,fixes-spring,installing,jvm,jvm-launch,spring-programs}.test.mjs',
];
/** With these a run takes over twenty minutes on two cores, so only `npm run test:all` has them. */
const LONG = [
  'test/editor/{activation,faults,fixes,panel,spring,team,trust,workspace}.test.mjs',
  'test/runs/{chosen-tests,installing}.test.mjs',
  'test/runs/{libraries-recorded,recorded-cases,runners}.test.ts',
];
const left = process.env.BEANSCOPE_ALL_TESTS ? [] : LONG;

/** `npm test` runs the two side by side. */
const LANES = {
  serial: { include: SERIAL, exclude: left, fileParallelism: false },
  free: { include: ALL, exclude: [...SERIAL, ...left] },
};

export default defineConfig({
  test: {
    ...(LANES[process.env.TEST_LANE] ?? { include: ALL }),
    globalSetup: 'test/support/scratch-space.mjs',
    testTimeout: 240_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 45_000, interval: 100 } },
  },
});
