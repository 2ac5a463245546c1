# From the repository's root: docker build -f docker/Dockerfile -t esett-mock .
ARG NODE_VERSION=24

FROM node:${NODE_VERSION}-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm run build:sqlite && npm prune --omit=dev --omit=optional --ignore-scripts

FROM node:${NODE_VERSION}-bookworm-slim
ENV NODE_ENV=production ESETT_MOCK_HOST=0.0.0.0 ESETT_MOCK_STATE_DIR=/state
RUN mkdir /state && chown 1000:1000 /state
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/package.json /app/docker/healthcheck.js ./
COPY --from=build /app/seed seed
COPY --from=build /app/scenarios scenarios
COPY --from=build /app/templates templates
COPY --from=build /app/docs docs
COPY --from=build /app/dist dist
# The image's user "node", by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 8480
HEALTHCHECK --interval=5s --timeout=5s --start-period=10s CMD ["node", "/app/healthcheck.js"]
ENTRYPOINT ["node", "/app/dist/bin.js"]
CMD ["serve"]
