import { vitePlugin as remix } from "@remix-run/dev";
import tailwindcss from "@tailwindcss/vite";
import { defineConfig } from "vite";
import remixConfig from "./remix.config.js";

/** Routes with no page have no browser code, and zod's comments mention annotations. */
const HARMLESS_WARNINGS = ["EMPTY_BUNDLE", "INVALID_ANNOTATION"];

export default defineConfig({
  plugins: [tailwindcss(), remix(remixConfig)],
  build: {
    // Inlined assets would need `data:` sources in the content security policy.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    rollupOptions: {
      onwarn(warning, show) {
        if (!HARMLESS_WARNINGS.includes(warning.code ?? "")) show(warning);
      },
    },
  },
  logLevel: "warn",
});
