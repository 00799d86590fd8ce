# Build from the repository's root: docker build -f docker/Dockerfile -t karmacast .
FROM node:20-bookworm-slim AS build
WORKDIR /source
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm pack --pack-destination /tmp
WORKDIR /app
RUN npm install --omit=dev /tmp/karmacast-*.tgz

FROM node:20-bookworm-slim
ENV NODE_ENV=production HOST=0.0.0.0 KARMACAST_HOME=/data PATH=/app/node_modules/.bin:$PATH
COPY --from=build /app /app
RUN install -d -o node -g node /data
USER node
WORKDIR /data
VOLUME /data
EXPOSE 3000
ENTRYPOINT ["karmacast"]
CMD ["serve"]
