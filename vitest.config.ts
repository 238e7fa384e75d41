import { defineConfig } from 'vitest/config';

const everyProject = {
  maxWorkers: 2,
  // The source keeps no state in its modules, so each worker loads the app once rather than for every file.
  isolate: false,
  // Time-outs only catch a hang. Speed is measured in bench/.
  testTimeout: 120_000,
  hookTimeout: 180_000,
  expect: { poll: { timeout: 30_000 } },
};

export default defineConfig({
  test: {
    globalSetup: ['test/support/global-setup.ts'],
    teardownTimeout: 60_000,
    projects: [
      { test: { ...everyProject, name: 'tests', include: ['test/**/*.test.ts'] } },
      // A tour visits the whole site, or makes a long journey in the browser or with the built command.
      { test: { ...everyProject, name: 'tours', include: ['test/**/*.tour.ts'] } },
    ],
  },
});
