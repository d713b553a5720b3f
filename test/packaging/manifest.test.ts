import { readdirSync, readFileSync } from "node:fs";
import { parse } from "dotenv";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { parseSettings, settingsSchema } from "#app/platform/runtime/settings.ts";

const read = (file) => readFileSync(file, "utf8");
const manifest = JSON.parse(read("package.json"));
const lock = JSON.parse(read("package-lock.json"));

async function packagesImportedByBuild() {
  const entryPoints = ["build/cli", "build/server"].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith(".js"))
      .map((name) => `${folder}/${name}`),
  );
  const { metafile } = await build({
    entryPoints: [...entryPoints, ...manifest.files.filter((file) => file.endsWith("child.js"))],
    bundle: true,
    external: ["*"],
    format: "esm",
    metafile: true,
    write: false,
    outdir: "unwritten",
  });

  const names = Object.values(metafile.outputs)
    .flatMap(({ imports }) => imports.map(({ path }) => path))
    .filter((path) => !/^(\.|node:)/.test(path))
    .map((path) => /^(@[^/]+\/)?[^/]+/.exec(path)[0]);
  return [...new Set(names)];
}

test("the dependencies are what the built code imports, and the peers of those", async () => {
  const imported = await packagesImportedByBuild();
  const declared = Object.keys(manifest.dependencies);
  expect(imported.filter((name) => !declared.includes(name))).toEqual([]);

  const peers = imported.flatMap((name) =>
    Object.keys(lock.packages[`node_modules/${name}`].peerDependencies ?? {}),
  );
  expect(declared.filter((name) => ![...imported, ...peers].includes(name))).toEqual([]);
});

test("dependencies are pinned, because an installed package has no lock file", () => {
  const versions = Object.values({ ...manifest.dependencies, ...manifest.optionalDependencies });
  expect(versions.filter((version) => !/^\d+\.\d+\.\d+(-[\w.]+)?$/.test(version))).toEqual([]);
});

test("the lock file names no registry, so it installs from anybody's", () => {
  expect(Object.values(lock.packages).flatMap(({ resolved }) => resolved ?? [])).toEqual([]);
});

test("the image holds every file that the package does", () => {
  const copied = [...read("Dockerfile").matchAll(/^COPY --from=build \/app\/(\S+) \1$/gm)];

  // SQLite's binary is an optional package, which the image's own install leaves out.
  const needed = [...manifest.files, "package.json", "node_modules/@libsql"];

  expect(copied.map(([, path]) => path).sort()).toEqual(needed.sort());
});

test(".env.example names every setting, with its true default", () => {
  const example = parse(read(".env.example").replace(/^# (?=[A-Z_]+=)/gm, ""));

  expect(Object.keys(example)).toEqual(expect.arrayContaining(Object.keys(settingsSchema.shape)));
  expect(parseSettings(example)).toEqual(parseSettings({}));
});
