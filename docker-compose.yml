# Put POSTGRES_PASSWORD=<letters and digits> in .env, then: docker compose up
services:
  shop:
    build: .
    command: start --demo
    init: true
    restart: unless-stopped
    stop_grace_period: 40s
    env_file:
      - path: .env
        required: false
    environment:
      HOST: 0.0.0.0
      PORT: 3000
      DATA_DIR: /shop/data
      IMAGES_DIR: /shop/product_images
      BASE_URL: ${BASE_URL:-http://localhost:${PORT:-3000}}
      DATABASE_URL: postgres://haberdash:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/haberdash
    ports:
      - 127.0.0.1:${PORT:-3000}:3000
    volumes:
      - data:/shop/data
      - pictures:/shop/product_images
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: haberdash
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username haberdash
      interval: 2s
      retries: 30

volumes:
  data:
  database:
  pictures:
