import { html, raw } from "hono/html";
import type { Decision } from "#app/api/client/inspector-client.ts";
import { STYLES } from "./styles.ts";
import type { ExportJob, Project, User } from "./tables.ts";

type Html = ReturnType<typeof html>;

export const userPath = (id: string): string => `/users/${encodeURIComponent(id)}`;

const layout = (
  title: string,
  content: Html,
  { refresh = false } = {},
): Html => html`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    ${refresh && html`<meta http-equiv="refresh" content="1" />`}
    <link rel="icon" href="data:," />
    <title>${title} · Sample product</title>
    <style>${raw(STYLES)}</style>
  </head>
  <body>
    <header>
      <a href="/">Sample product</a>
      <span>Stands in for your app, and asks Entitlement Inspector what each user may do</span>
    </header>
    <main>${content}</main>
  </body>
</html>`;

const userItem = (user: User): Html => html`<li>
  <a href="${userPath(user.id)}">${user.name}</a>
  <span class="muted">${user.email}</span>
</li>`;

export const pickerPage = (users: User[], search: string): Html =>
  layout(
    "Pick a user",
    html`<h1>Pick a sample user</h1>
      <section>
        <p class="muted">There is no password. You see the product as that user does.</p>
        <form>
          <input name="q" value="${search}" aria-label="Name or e-mail" placeholder="Name or e-mail" />
          <button>Search</button>
        </form>
        <ul>${users.length > 0 ? users.map(userItem) : html`<li>No user matches.</li>`}</ul>
      </section>`,
  );

export interface Workspace {
  user: User;
  exporting: Decision;
  /** The newest, up to the limit. */
  projects: Project[];
  projectCount: number;
  projectLimit: number | null;
  jobs: ExportJob[];
}

export const workspacePage = (workspace: Workspace): Html => {
  const { user, jobs } = workspace;

  return layout(
    user.name,
    html`<div>
        <h1>${user.name}</h1>
        <p class="muted">${user.email} · <a href="/">Switch user</a></p>
      </div>
      ${exportSection(workspace)} ${projectsSection(workspace)}
      <section>
        <h2>This product's own row</h2>
        <p class="muted">
          Its Stripe webhook handler last wrote plan <b>${user.plan}</b> and status
          <b>${user.subscription_status ?? "none"}</b>. The inspector compares that with Stripe.
        </p>
      </section>`,
    { refresh: jobs.some(({ status }) => status === "queued") },
  );
};

const jobItem = ({ id, status, outcome }: ExportJob): Html => html`<li>
  <span>Background export ${id}. ${outcome}</span>
  <span class="badge ${status}">${status}</span>
</li>`;

function exportSection({ user, exporting, jobs }: Workspace): Html {
  const state = exporting.allowed ? "Unlocked" : "Locked";

  return html`<section aria-label="Export">
    <h2>Export <span class="badge ${state.toLowerCase()}">${state}</span></h2>
    <p class="muted">${exporting.message}</p>
    <div class="actions">
      <a class="button" href="${userPath(user.id)}/export.csv">Download CSV</a>
      <form method="post" action="${userPath(user.id)}/export-jobs">
        <button>Export in the background</button>
      </form>
    </div>
    ${jobs.length > 0 && html`<ul>${jobs.map(jobItem)}</ul>`}
  </section>`;
}

function projectsSection({ user, projects, projectCount, projectLimit }: Workspace): Html {
  const path = `${userPath(user.id)}/projects`;
  const hidden = projectCount - projects.length;
  const item = ({ id, name }: Project): Html => html`<li>
    ${name}
    <form method="post" action="${path}/${id}/delete">
      <button aria-label="Delete ${name}">Delete</button>
    </form>
  </li>`;

  return html`<section aria-label="Projects">
    <h2>Projects <span class="badge">${projectCount} of ${projectLimit ?? "unlimited"}</span></h2>
    ${hidden > 0 && html`<p class="muted">${hidden} more, over the limit, are hidden.</p>`}
    <form method="post" action="${path}">
      <input name="name" required maxlength="80" aria-label="Project name" placeholder="Project name" />
      <button>Create project</button>
    </form>
    <ul>${projects.map(item)}</ul>
  </section>`;
}

export const noticePage = (title: string, message: string, back: string): Html =>
  layout(
    title,
    html`<section>
      <h1>${title}</h1>
      <p>${message}</p>
      <div class="actions"><a class="button" href="${back}">Back</a></div>
    </section>`,
  );
