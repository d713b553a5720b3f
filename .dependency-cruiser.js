/** @type {(layer: string, areas: string[]) => string[]} */
const inOrder = (layer, areas) => areas.map((area) => `app/${layer}/${area}/`);

/** From the top down. A folder imports only from those after it, so none can form a cycle. */
const LAYERS = [
  "scripts/",
  "app/server/",
  "app/routes/|app/[^/]+$",
  "app/api/",
  ...inOrder("pages", ["report", "home", "account", "drift", "plans", "route-kit"]),
  ...inOrder("features", [
    "setup",
    "diagnosis",
    "notifications",
    "privacy",
    "bulk",
    "incidents",
    "webhooks",
    "overrides",
    "reach",
    "decisions",
    "drift",
    "findings",
  ]),
  ...inOrder("core", ["accounts", "entitlements", "product-db", "stripe", "catalog"]),
  ...inOrder("platform", ["staff", "audit", "ui", "runtime", "lib"]),
];

const HOOKS = "^app/platform/runtime/hooks.ts";

/** @param {string[]} folders */
const anyOf = (folders) => `^(${folders.join("|")})`;

/** @type {import("dependency-cruiser").IConfiguration} */
export default {
  forbidden: [
    ...LAYERS.slice(1).map((layer, above) => ({
      name: "imports-run-one-way",
      from: { path: anyOf([layer]), pathNot: HOOKS },
      to: { path: anyOf(LAYERS.slice(0, above + 1)) },
    })),
    {
      name: "every-folder-has-a-layer",
      from: {},
      to: { path: "^app/", pathNot: anyOf(LAYERS) },
    },
    {
      name: "only-types-from-above",
      comment:
        "A table names the type of the JSON that it stores, and a hook that of its argument.",
      from: { path: ["^db/", HOOKS] },
      to: { path: "^(app|scripts)/", dependencyTypesNot: ["type-only"] },
    },
    {
      name: "no-cycle-between-files",
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    },
    {
      name: "stripe-sdk-stays-in-core-stripe",
      from: { path: "^app/", pathNot: "^app/core/stripe/" },
      to: { path: "^node_modules/stripe/" },
    },
    {
      name: "remix-stays-at-the-edge",
      comment: "Remix 2 is at its end of life, and this keeps a move to React Router mechanical.",
      from: {
        pathNot: [
          "^app/(routes|server|platform/ui|pages/route-kit)/",
          "^app/[^/]+$",
          "/components/",
          "/use-",
          "^scripts/dev",
        ],
      },
      to: { path: "^node_modules/@remix-run/" },
    },
    { name: "no-test-code-in-the-product", from: {}, to: { path: "^test/" } },
    { name: "every-import-resolves", from: {}, to: { couldNotResolve: true } },
  ].map((rule) => ({ severity: "error", ...rule })),
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "node", "default", "types"],
    },
  },
};
