// The least that a product could do in place of a check: no key, no rules, no log, one narrow row.
import { createServer } from "node:http";
import postgres from "postgres";

const sql = postgres(process.env.DATABASE_URL ?? "", { max: 10 });

createServer((request, response) => {
  if (request.method === "GET") return void response.end();

  const chunks: Buffer[] = [];
  request.on("data", (chunk: Buffer) => chunks.push(chunk));
  request.on("end", async () => {
    const { account } = JSON.parse(Buffer.concat(chunks).toString());
    const [row] = await sql`select plan from plans where account_id = ${account}`;

    response.setHeader("Content-Type", "application/json");
    response.end(JSON.stringify({ allowed: row?.plan === "pro" }));
  });
}).listen(Number(process.env.PORT), "127.0.0.1");

process.once("SIGTERM", () => process.exit());
