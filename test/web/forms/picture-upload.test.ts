import express from 'express';
import request from 'supertest';
import { describe, expect, it } from 'vitest';
import { MAX_PICTURE_BYTES } from '../../../src/integrations/pictures/process.js';
import { acceptPictures, uploadedPictures } from '../../../src/web/forms/picture-upload.js';

const echo = express().post('/', acceptPictures('picture', 2), (req, res) => {
  const { files, problem } = uploadedPictures(req);
  res.json({
    fields: req.body,
    problem,
    files: files.map(({ name, bytes }) => ({ name, size: bytes.length })),
  });
});
const small = Buffer.from('small');
const part = (filename: string) =>
  `--b\r\nContent-Disposition: form-data; name="picture"; filename="${filename}"\r\nContent-Type: application/octet-stream\r\n\r\n`;
const sendRaw = (body: string) => request(echo).post('/').type('multipart/form-data; boundary=b').send(body);

describe('a form with pictures', () => {
  it('keeps what follows an over-large file, and only enough of that file to refuse it', async () => {
    const { body } = await request(echo)
      .post('/')
      .attach('picture', Buffer.alloc(MAX_PICTURE_BYTES + 2_000_000), 'huge.jpg')
      .attach('picture', small, 'été.jpg')
      .field('alt', 'A hat');
    expect(body.fields).toEqual({ alt: 'A hat' });
    expect(body.files[1]).toEqual({ name: 'été.jpg', size: 5 });
    expect(body.files[0].size).toBeGreaterThan(MAX_PICTURE_BYTES);
    expect(body.files[0].size).toBeLessThan(MAX_PICTURE_BYTES + 1_000_000);
  });

  it('says when there are too many files', async () => {
    const form = request(echo).post('/');
    for (const name of ['a', 'b', 'c']) form.attach('picture', small, name);
    const { body } = await form;
    expect(body.files).toHaveLength(2);
    expect(body.problem).toContain('the limit is 2');
  });

  it('has no files when none was chosen', async () => {
    expect((await sendRaw(`${part('')}\r\n--b--\r\n`)).body).toEqual({ fields: {}, files: [] });
  });

  it('says when it was cut short', async () => {
    const { body } = await sendRaw(`${part('a.jpg')}half`);
    expect(body).toMatchObject({ files: [], problem: expect.stringContaining('did not arrive whole') });
  });
});
