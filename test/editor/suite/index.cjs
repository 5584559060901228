// Runs inside the extension host. It writes each test's result to a file, from which test/editor/api.test.mjs reports them.
const { writeFileSync } = require('node:fs');
const Mocha = require('mocha');

exports.run = () =>
  new Promise((resolve) => {
    const results = [];
    new Mocha({ timeout: 90_000 })
      .addFile(require.resolve('./extension.cjs'))
      .run(() => resolve(writeFileSync(process.env.SUITE_RESULTS, JSON.stringify(results))))
      .on('pass', ({ title }) => results.push({ title }))
      .on('fail', ({ title }, error) => results.push({ title, error: error.stack }));
  });
