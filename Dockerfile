FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build

FROM node:24-bookworm-slim AS packages
WORKDIR /app
COPY package.json package-lock.json ./
# `npm ci --omit=dev` would keep Prisma's command line, an optional peer of its client, and double the size.
RUN npm pkg delete devDependencies && npm install --legacy-peer-deps --ignore-scripts

FROM node:24-bookworm-slim
ENV NODE_ENV=production PATHMEND_DATA=/data
WORKDIR /app
COPY --from=packages /app/node_modules node_modules
COPY --from=build /app/package.json package.json
COPY --from=build /app/bin bin
COPY --from=build /app/build build
COPY --from=build /app/prisma/migrations prisma/migrations
RUN mkdir /data && chown node:node /data && ln -s /app/bin/pathmend.js /usr/local/bin/pathmend
USER node
VOLUME /data
EXPOSE 4040
HEALTHCHECK --start-period=20s CMD ["node", "-e", "fetch('http://127.0.0.1:4040/healthz').then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["pathmend"]
CMD ["serve", "--host", "0.0.0.0"]
