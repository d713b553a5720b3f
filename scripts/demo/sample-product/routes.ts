import { Hono } from "hono";
import { csrf } from "hono/csrf";
import { HTTPException } from "hono/http-exception";
import { AccessDenied } from "#app/api/client/inspector-client.ts";
import { freeText, storable } from "#app/platform/lib/text.ts";
import type { ExportQueue } from "./export-jobs.ts";
import { noticePage, pickerPage, userPath, type Workspace, workspacePage } from "./pages.ts";
import type { Product } from "./product.ts";
import { createProject, exportProjects, listProjects } from "./projects.ts";
import type { ExportJob, User } from "./tables.ts";

type SignedIn = { Variables: { user: User } };

const projectName = freeText(80);

export function productRoutes(product: Product, exports: ExportQueue): Hono<SignedIn> {
  const { sql } = product;
  const app = new Hono<SignedIn>();

  app.get("/", async (c) => {
    const search = storable(c.req.query("q") ?? "").trim();
    const users = await sql<User[]>`
      select * from users where strpos(lower(name || ' ' || email), lower(${search})) > 0
      order by name like '%(sample)' desc, name limit 60`;
    return c.html(pickerPage(users, search));
  });

  // Stands in for a session: a real product never takes the account from the address.
  app.use("/users/:id/*", csrf(), async (c, next) => {
    const [user] = await sql<
      User[]
    >`select * from users where id = ${storable(c.req.param("id") ?? "")}`;
    if (!user) return c.html(noticePage("No such user", "Pick one from the list.", "/"), 404);

    c.set("user", user);
    return next();
  });

  app.get("/users/:id", async (c) => c.html(workspacePage(await workspace(product, c.var.user))));

  app.get("/users/:id/export.csv", async (c) =>
    c.body(await exportProjects(product, c.var.user.id, "export-route"), 200, {
      "Content-Type": "text/csv; charset=utf-8",
      "Content-Disposition": 'attachment; filename="projects.csv"',
    }),
  );

  app.post("/users/:id/export-jobs", async (c) => {
    await exports.add(c.var.user.id);
    return c.redirect(userPath(c.var.user.id), 303);
  });

  app.post("/users/:id/projects", async (c) => {
    const back = userPath(c.var.user.id);
    const name = projectName.safeParse((await c.req.parseBody()).name);
    if (!name.success) {
      return c.html(noticePage("Not created", "Give a name of 1 to 80 characters.", back), 400);
    }

    await createProject(product, c.var.user.id, name.data);
    return c.redirect(back, 303);
  });

  app.post("/users/:id/projects/:project{\\d{1,9}}/delete", async (c) => {
    const { user } = c.var;
    await sql`delete from projects where id = ${c.req.param("project") ?? null} and user_id = ${user.id}`;
    return c.redirect(userPath(user.id), 303);
  });

  app.onError((error, c) => {
    if (error instanceof HTTPException) return error.getResponse();
    if (!(error instanceof AccessDenied)) throw error;
    return c.html(noticePage("Locked", error.message, userPath(c.var.user.id)), error.status);
  });

  return app;
}

async function workspace(product: Product, user: User): Promise<Workspace> {
  const { sql, inspector } = product;
  const [exporting, projectLimit, [owned], jobs] = await Promise.all([
    inspector.check(user.id, "export", { gate: "workspace-page" }),
    inspector.limit(user.id, "projects", { gate: "workspace-page" }),
    sql`select count(*)::int from projects where user_id = ${user.id}`,
    sql<ExportJob[]>`select * from export_jobs where user_id = ${user.id} order by id desc limit 3`,
  ]);

  const projects = await listProjects(product, user.id, projectLimit);
  return { user, exporting, projects, projectCount: owned?.count, projectLimit, jobs };
}
