FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
ENV NODE_ENV=production HOST=0.0.0.0 DATA_DIR=/shop/data IMAGES_DIR=/shop/product_images
COPY --from=build /app /app
RUN ln -s /app/dist/cli.js /usr/local/bin/haberdash \
 && install -d -o node -g node /shop /shop/data /shop/product_images
USER node
WORKDIR /shop
VOLUME ["/shop/data", "/shop/product_images"]
EXPOSE 3000
HEALTHCHECK --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT || 3000}/readyz`).then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["haberdash"]
CMD ["start"]
