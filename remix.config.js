/** @type {import("@remix-run/dev").VitePluginConfig} */
export default {
  future: {
    v3_fetcherPersist: true,
    v3_relativeSplatPath: true,
    v3_throwAbortReason: true,
    // Single fetch stays off: it decodes with turbo-stream, which has an unfixed advisory.
    v3_singleFetch: false,
    v3_lazyRouteDiscovery: false,
    // Without this, the first page load in development breaks while Vite optimises.
    unstable_optimizeDeps: true,
  },
};
