# The full image has the compiler that better-sqlite3 needs where it has no prebuilt binary.
FROM node:20-bookworm AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts && npm rebuild better-sqlite3
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:20-bookworm-slim
ENV NODE_ENV=production
COPY --from=build /app/package.json /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
COPY --from=build /app/cli/demo/history.json /app/cli/demo/
COPY --from=build /app/contracts/classes /app/contracts/classes
RUN ln -s /app/dist/cli/main.js /usr/local/bin/govcrier && install -d -o node -g node /data

# govcrier.toml, .env and the database live here. With no config, the container plays the demo.
WORKDIR /data
VOLUME /data
USER node
EXPOSE 8080
ENTRYPOINT ["govcrier"]
