ARG NODE_VERSION=22

FROM node:${NODE_VERSION}-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build

FROM node:${NODE_VERSION}-bookworm-slim AS dependencies
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
# Optional packages are the embedded Postgres, and build tools that better-auth names as peers.
RUN npm ci --omit=dev --omit=optional --ignore-scripts

FROM node:${NODE_VERSION}-bookworm-slim
WORKDIR /app
COPY --from=dependencies /app/node_modules node_modules
# SQLite's binary is an optional package too.
COPY --from=build /app/node_modules/@libsql node_modules/@libsql
COPY --from=build /app/package.json package.json
COPY --from=build /app/scripts/bin.js scripts/bin.js
COPY --from=build /app/app/api/client/inspector-client.ts app/api/client/inspector-client.ts
COPY --from=build /app/app/core/product-db/sqlite/child.js app/core/product-db/sqlite/child.js
COPY --from=build /app/db/migrations db/migrations
COPY --from=build /app/build build
RUN ln -s /app/scripts/bin.js /usr/local/bin/entitlement-inspector && install -d -o 1000 /config

ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
# The image's `node` user, by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
# Where inspector.yaml is looked for.
WORKDIR /config
EXPOSE 3000

HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1), () => process.exit(1))"]

ENTRYPOINT ["entitlement-inspector"]
CMD ["serve"]
