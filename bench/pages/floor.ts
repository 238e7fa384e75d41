import type { AddressInfo } from 'node:net';
import express from 'express';
import nunjucks from 'nunjucks';
import pg from 'pg';

// The yardstick, run as a process of its own: one indexed 24-row query and a small template.

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });
const template = nunjucks.compile(
  '<ul>{% for p in products %}<li><a href="/products/{{ p.slug }}">{{ p.name }}</a></li>{% endfor %}</ul>',
  new nunjucks.Environment(null, { autoescape: true }),
);

const server = express()
  .get('/:after', async (req, res) => {
    const query = 'SELECT slug, name FROM products WHERE id > $1 ORDER BY id LIMIT 24';
    res.send(template.render({ products: (await pool.query(query, [req.params.after])).rows }));
  })
  .listen(0, '127.0.0.1', () => {
    console.log(`The floor is open at http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  });
