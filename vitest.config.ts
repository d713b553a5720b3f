import { defineConfig } from "vitest/config";

// Vitest would keep a shell's `production`, under which libraries behave differently.
process.env.NODE_ENV = "test";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{ts,tsx}"],
    globalSetup: "test/support/global-setup.ts",
    // The built console is loaded by Node itself, as it is in production.
    server: { deps: { external: [/\/build\/server\//] } },
    // Generous, because they only catch hangs: speed is measured in benchmarks.
    testTimeout: 120_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000, interval: 25 } },
  },
});
