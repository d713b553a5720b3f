import { availableParallelism } from "node:os";
import { defineConfig, type TestUserConfig } from "vitest/config";
import type { Reporter } from "vitest/node";

// Vitest would keep a shell's `production`, under which libraries behave differently.
process.env.NODE_ENV = "test";

const SLOW = [
  // These wait out real timeouts, start servers from nothing, or install the package.
  "test/faults/{first-start,postgres-restart,processes,silence}.test.ts",
  "test/packaging/{checkout,command}.test.ts",
  "test/{api,platform/staff}/commands.test.ts",
  "test/features/webhooks/replay/command.test.ts",
  "test/pages/report/command.test.ts",
  // The browser's tours of each page. Support's two journeys stay with the quick tests.
  "test/browser/!(paid-but-locked|support-journey).test.{ts,tsx}",
  // These simulate whole products or populations.
  "test/{simulation,products,learning,demo}/**/*.test.ts",
  "test/core/product-db/{presets,drivers,journey,mysql,sqlite}.test.ts",
  "test/core/entitlements/{event-order,access-payments}.test.ts",
  "test/features/webhooks/read-allowance.test.ts",
  "test/features/bulk/!(actions).test.ts",
  "test/features/reach/*.test.ts",
  "test/features/drift/repair/{loans,harmless,follow}.test.ts",
  "test/core/accounts/link/moves.test.ts",
  "test/core/stripe/narrow-key.test.ts",
  "test/features/drift/product/agreement.test.ts",
  "test/features/incidents/incidents.test.ts",
  "test/pages/account/experience.test.ts",
  "test/features/drift/{many-suspects,thousand-accounts}.test.ts",
];

export const globalSetup = "test/support/global-setup.ts";

export const common: TestUserConfig = {
  // Loading the app takes longer than most files' tests. Its state lives in an `Inspector`, which
  // each test makes anew, so files can share modules.
  isolate: false,
  restoreMocks: true,
  setupFiles: ["test/support/each-file.ts"],
  // One more than the cores, because a test often waits. The cap keeps within `max_connections`.
  maxWorkers: Math.min(availableParallelism() + 1, 6),
  // The built console is loaded by Node itself, as it is in production.
  server: { deps: { external: [/\/build\/server\//] } },
  // Generous, because they only catch hangs: speed is measured in benchmarks.
  testTimeout: 120_000,
  hookTimeout: 180_000,
  expect: { poll: { timeout: 60_000, interval: 25 } },
};

/** Long errors push the names of failed tests out of the end of a log, so they are repeated last. */
const failuresLast: Reporter = {
  onTestRunEnd(files, unhandled) {
    const failed = files.flatMap((file) => [...file.children.allTests("failed")]);
    for (const { message } of unhandled) console.error(`Unhandled: ${message.slice(0, 200)}`);
    for (const test of failed) {
      const message = test.result().errors?.[0]?.message.slice(0, 200);
      console.error(`Failed: ${test.module.relativeModuleId} > ${test.fullName}: ${message}`);
    }
  },
};

export default defineConfig({
  test: {
    globalSetup,
    reporters: ["default", failuresLast],
    projects: [
      { test: { ...common, name: "main", include: ["test/**/*.test.{ts,tsx}"], exclude: SLOW } },
      { test: { ...common, name: "slow", include: SLOW } },
    ],
  },
});
