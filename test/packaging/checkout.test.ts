import { execSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { BARE_ENVIRONMENT, startCommand } from "./running-command.ts";

const { scripts } = JSON.parse(fs.readFileSync("package.json", "utf8"));

const SERVER = `
process.on("SIGTERM", () => process.exit(0));
setTimeout(() => process.exit(1), 100_000);
console.log("Running " + process.argv[2] + ".");`;

/** Our real npm scripts around a tiny product, whose packages are local and need no registry. */
function cloneOfSmallProject({ dependencies = { library: "file:library" } } = {}) {
  const folder = fs.mkdtempSync(join(tmpdir(), "inspector-checkout-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));

  const write = (path, text) => {
    fs.mkdirSync(dirname(join(folder, path)), { recursive: true });
    fs.writeFileSync(join(folder, path), text);
  };
  const npm = (command, env = {}) =>
    spawnSync("npm", command.split(" "), {
      cwd: folder,
      env: { ...BARE_ENVIRONMENT, ...env },
      encoding: "utf8",
    });

  for (const path of ["scripts/bin.js", "scripts/ensure-built.js", "scripts/checkout"]) {
    fs.cpSync(path, join(folder, path), { recursive: true });
  }
  write(".npmrc", "install-links=true\noffline=true\naudit=false\n");
  write("app/main.js", SERVER);
  write("tool/package.json", JSON.stringify({ name: "tool", version: "1.0.0" }));
  write("library/package.json", JSON.stringify({ name: "library", version: "1.0.0" }));
  write(
    "package.json",
    JSON.stringify({
      name: "sample",
      version: "1.0.0",
      type: "module",
      bin: { sample: "scripts/bin.js" },
      files: ["build"],
      scripts: {
        ...scripts,
        test: "node scripts/ensure-built.js",
        bundle: "mkdir -p build/cli && cp app/* build/cli",
      },
      dependencies,
      devDependencies: { tool: "file:tool" },
    }),
  );
  npm("install --package-lock-only --ignore-scripts");

  return {
    folder,
    write,
    has: (path) => fs.existsSync(join(folder, path)),
    /** Runs npm, and returns the steps that our scripts took. */
    steps(command, env) {
      const { status, stderr } = npm(command, env);
      expect(status, stderr).toBe(0);
      return stderr.match(/Installing|Building/g) ?? [];
    },
  };
}

test("a fresh clone is installed and built once, even under NODE_ENV=production", () => {
  const clone = cloneOfSmallProject();

  expect(clone.steps("test", { NODE_ENV: "production" })).toEqual(["Installing", "Building"]);
  expect(clone.has("node_modules/tool")).toBe(true);
  expect(clone.steps("test")).toEqual([]);
});

test.each(["ci", "install"])("a plain `npm %s` is not repeated", (command) => {
  const clone = cloneOfSmallProject();

  expect(clone.steps(command)).toEqual([]);
  expect(clone.steps("run build")).toEqual(["Building"]);
  expect(clone.steps("test")).toEqual([]);
});

test("a package at another version than the lock file's is installed again", () => {
  const clone = cloneOfSmallProject();
  clone.steps("test");
  clone.write("node_modules/library/package.json", JSON.stringify({ version: "0.9.0" }));

  expect(clone.steps("test")).toEqual(["Installing"]);
});

test("a changed source is rebuilt, and nothing of the old build survives", () => {
  const clone = cloneOfSmallProject();
  clone.steps("test");
  clone.write("build/cli/stale.js", "");
  clone.write("app/new.js", "");

  expect(clone.steps("test")).toEqual(["Building"]);
  expect([clone.has("build/cli/new.js"), clone.has("build/cli/stale.js")]).toEqual([true, false]);
});

test("packing a fresh clone builds it", () => {
  expect(cloneOfSmallProject().steps("pack")).toEqual(["Installing", "Building"]);
});

test.each([
  ["in a project", "", "node_modules"],
  ["globally", " --global --install-links", "lib/node_modules"],
])("an install from git %s is built", (_where, flags, modules) => {
  const [origin, user] = [cloneOfSmallProject({ dependencies: {} }), cloneOfSmallProject()];
  execSync(
    "git init && git add . && git -c user.name=Sample -c user.email=a@example.com commit -m .",
    {
      cwd: origin.folder,
      env: BARE_ENVIRONMENT,
      stdio: "ignore",
    },
  );

  user.steps(`install git+file://${origin.folder} --prefix=elsewhere${flags}`);

  expect(user.has(`elsewhere/${modules}/sample/build/cli/main.js`)).toBe(true);
});

test("`npm start` runs a build without its tools, and passes SIGTERM on", async () => {
  const clone = cloneOfSmallProject();
  clone.steps("run build");
  clone.steps("ci --omit=dev");

  const running = startCommand("npm", ["start"], { cwd: clone.folder });

  expect(await running.printed(/Running (\w+)\./)).toBe("start");
  expect(await running.stop()).toBe(0);
  expect(clone.has("node_modules/tool")).toBe(false);
});
