import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { userInfo } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { freePort } from "#db/embedded/cluster.ts";

const run = promisify(execFile);

/** `MYSQL_SERVER` names a `mysqld` or a `mariadbd`. Once it is set, no test is skipped. */
const findServer = () =>
  process.env.MYSQL_SERVER ||
  [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"]
    .map((folder) => join(folder, "mariadbd"))
    .find(existsSync);

/**
 * Most runs need no MySQL, so the server starts when a test first asks `url` for its address.
 * `url` is null if no server is installed.
 */
export async function offerMysql(folder) {
  const binary = findServer();
  if (!binary) {
    const notice = "Tests on MySQL were skipped. Install MariaDB, or set MYSQL_SERVER to a mysqld.";
    return { url: null, stop: () => console.warn(notice) };
  }

  let starting = null;
  const desk = createServer(async (_, response) => {
    starting ??= startMysql(binary, folder).catch((error) => ({ error: error.message }));
    response.end(JSON.stringify(await starting));
  });
  await once(desk.listen(0, "127.0.0.1"), "listening");

  return {
    url: `http://127.0.0.1:${desk.address().port}`,
    async stop() {
      desk.close();
      await (await starting)?.stop?.();
    },
  };
}

/** Its time zone is not UTC, so that whatever depends on the server's own zone fails. */
async function startMysql(binary, folder) {
  mkdirSync(folder);
  const [key, certificate, users] = ["key.pem", "cert.pem", "users.sql"].map((name) =>
    join(folder, name),
  );
  const selfSigned = "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=sample".split(" ");
  await run("openssl", [...selfSigned, "-keyout", key, "-out", certificate]);
  writeFileSync(
    users,
    `create user tester identified by 'sample';\ngrant all on *.* to tester with grant option;\n`,
  );

  const isMariadb = (await run(binary, ["--version"])).stdout.includes("MariaDB");
  const base = ["--no-defaults", `--datadir=${folder}/data`, `--user=${userInfo().username}`];
  if (isMariadb)
    await run("mariadb-install-db", [...base, "--skip-test-db", "--skip-name-resolve"]);
  else await run(binary, [...base, "--initialize-insecure"]);

  const port = await freePort(0);
  const server = spawn(binary, [
    ...base,
    ...(isMariadb ? [] : ["--mysqlx=OFF", "--skip-log-bin"]),
    "--bind-address=127.0.0.1",
    `--port=${port}`,
    `--socket=${folder}/socket`,
    `--init-file=${users}`,
    `--ssl-key=${key}`,
    `--ssl-cert=${certificate}`,
    "--skip-name-resolve",
    "--character-set-server=utf8mb4",
    "--default-time-zone=+09:00",
    "--innodb-flush-log-at-trx-commit=0",
    "--max-connections=400",
  ]);
  const exited = once(server, "exit");

  let log = "";
  await new Promise((resolve, reject) => {
    server.stderr.on("data", (chunk) => {
      log += chunk;
      if (log.includes("ready for connections")) resolve(null);
    });
    exited.then(() => reject(new Error(`${binary} ended:\n${log}`)), reject);
  });

  return {
    url: `mysql://tester:sample@127.0.0.1:${port}/`,
    certificate,
    isMariadb,
    stop: () => server.kill("SIGKILL") && exited,
  };
}
